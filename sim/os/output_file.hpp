#pragma once

#include <cstdio>
#include <filesystem>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// A file that appears whole, on commit(), or not at all; what was there stays until then. Every
/// failure throws Error. A device or a pipe is written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(Bytes bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path draft_;
  std::FILE* file_ = nullptr;
};

void write_file(const std::filesystem::path& path, Bytes bytes);

/// Makes the folder and its parents, or throws Error.
void make_folder(const std::filesystem::path& folder);

}  // namespace sysexbench
