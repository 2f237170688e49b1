// Test support: files, and a folder that goes away.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>

#include "sim/os/output_file.hpp"

namespace sysexbench::testing {

inline std::string text_in(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

inline ByteVector bytes_in(const std::filesystem::path& path) {
  return to_vector(as_bytes(text_in(path)));
}

class TemporaryFolder {
 public:
  TemporaryFolder() {
    // The space and the accent keep every test honest about awkward paths.
    std::string name = (std::filesystem::temp_directory_path() / "sysexbench é XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    path_ = name;
  }
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::string operator/(const std::string& name) const { return (path_ / name).string(); }

  /// Returns the file's path.
  std::string write(const std::string& name, Bytes bytes) const {
    write_file(path_ / name, bytes);
    return *this / name;
  }
  std::string write(const std::string& name, std::string_view text) const {
    return write(name, as_bytes(text));
  }

 private:
  std::filesystem::path path_;
};

inline std::filesystem::path public_file(const std::string& name) {
  return std::filesystem::path(SYSEXBENCH_DATA) / name;
}

#define SKIP_WITHOUT_PUBLIC_FILES()                                                 \
  if (!std::filesystem::exists(::sysexbench::testing::public_file("expected.tsv"))) \
  GTEST_SKIP() << "the public test files are not in " SYSEXBENCH_DATA

}  // namespace sysexbench::testing
