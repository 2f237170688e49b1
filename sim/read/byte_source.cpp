#include "sim/read/byte_source.hpp"

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "sim/base/error.hpp"
#include "sim/base/platform.hpp"

namespace sysexbench {
namespace {

constexpr std::size_t kReadSize = std::size_t{128} * 1024;  // stays in the processor's cache

}  // namespace

void ByteSource::Closer::operator()(std::FILE* file) const {
  if (file != stdin) static_cast<void>(std::fclose(file));
}

ByteSource ByteSource::open(const std::string& path) {
  ByteSource source;
  if (path == "-") {
    source.name_ = "standard input";
    source.file_.reset(stdin);
    return source;
  }
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    throw Error("{} is a folder; name a file in it", path);
  }
  source.name_ = path;
  source.file_.reset(std::fopen(path.c_str(), "rb"));
  if (!source.file_) throw Error("cannot open {}: {}; check the path", path, std::strerror(errno));
  if (const auto size = std::filesystem::file_size(path, error); !error) source.size_ = size;
  return source;
}

ByteSource ByteSource::from_memory(Bytes bytes, std::string name) {
  ByteSource source;
  source.name_ = std::move(name);
  source.buffer_ = to_vector(bytes);
  source.end_ = bytes.size();
  source.size_ = bytes.size();
  return source;
}

void ByteSource::fill(std::size_t count) {
  if (!file_) return;
  if (begin_ != 0) {
    std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
    end_ -= begin_;
    begin_ = 0;
  }
  if (buffer_.size() < count + kReadSize) buffer_.resize(count + kReadSize);
  while (end_ < count) {
    if (before_read_) before_read_();
    const std::span<std::uint8_t> free = std::span(buffer_).subspan(end_, kReadSize);
    const std::ptrdiff_t got = platform::read_some(file_.get(), free);
    if (got < 0) throw Error("cannot read {}: {}", name_, std::strerror(errno));
    if (got == 0) {
      file_.reset();
      return;
    }
    end_ += static_cast<std::size_t>(got);
  }
}

}  // namespace sysexbench
