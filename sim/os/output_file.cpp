#include "sim/os/output_file.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "sim/base/error.hpp"

namespace sysexbench {

namespace fs = std::filesystem;

OutputFile::OutputFile(const fs::path& path) : path_(path) {
  std::error_code ignored;
  if (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)) {
    file_ = std::fopen(path.string().c_str(), "wb");
  } else {
    // Through a symbolic link, it is the link's target that is replaced.
    if (fs::exists(path, ignored)) path_ = fs::canonical(path);
    draft_ = path_;
    draft_ += fmt::format(".{}.part", getpid());
    file_ = std::fopen(draft_.string().c_str(), "wb");
  }
  if (file_ == nullptr) fail();
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) static_cast<void>(std::fclose(file_));
  std::error_code ignored;
  if (!draft_.empty()) fs::remove(draft_, ignored);
}

void OutputFile::write(Bytes bytes) {
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail();
}

void OutputFile::commit() {
  if (std::fflush(file_) != 0 || (!draft_.empty() && fsync(fileno(file_)) != 0)) fail();
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  if (draft_.empty()) return;
  std::error_code error;
  fs::rename(draft_, path_, error);
  if (error) throw Error("cannot write {}: {}", path_.string(), error.message());
  draft_.clear();
}

void OutputFile::fail() const {
  throw Error("cannot write {}: {}", path_.string(), std::strerror(errno));
}

void write_file(const fs::path& path, Bytes bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw Error("cannot make the folder {}: {}", folder.string(), error.message());
}

}  // namespace sysexbench
