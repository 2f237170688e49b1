#include "sim/formats/byte_source.hpp"

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "sim/base/error.hpp"
#include "sim/os/platform.hpp"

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
  source.is_at_end_ = true;
  return source;
}

void ByteSource::unpack(std::function<void(const std::string&)> warn) {
  gzip_ = std::make_unique<GzipStream>(peek_at_least(0), name_);
  warn_ = std::move(warn);
  begin_ = end_ = 0;
  is_at_end_ = false;
}

void ByteSource::fill(std::size_t count) {
  if (is_at_end_) return;
  if (begin_ != 0) {
    std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
    end_ -= begin_;
    begin_ = 0;
  }
  if (buffer_.size() < count + kReadSize) buffer_.resize(count + kReadSize);
  while (end_ < count && !is_at_end_) {
    if (before_read_) before_read_();
    const std::span<std::uint8_t> free = std::span(buffer_).subspan(end_, kReadSize);
    const std::size_t got = gzip_ ? read_unpacked(free) : read_stored(free);
    is_at_end_ = got == 0;
    end_ += got;
  }
}

std::size_t ByteSource::read_stored(std::span<std::uint8_t> into) {
  const std::ptrdiff_t got = file_ ? platform::read_some(file_.get(), into) : 0;
  if (got < 0) throw Error("cannot read {}: {}", name_, std::strerror(errno));
  if (got == 0) file_.reset();
  return static_cast<std::size_t>(got);
}

std::size_t ByteSource::read_unpacked(std::span<std::uint8_t> into) {
  const std::size_t got =
      gzip_->read(into, [this](std::span<std::uint8_t> packed) { return read_stored(packed); });
  if (got != 0 || !gzip_->is_cut_short()) return got;
  if (offset_ + end_ == 0)
    throw Error("{} is a gzip file that ends before its content; fetch it again", name_);
  warn_(name_ + " is a gzip file that is cut short; all that it holds was read");
  return 0;
}

}  // namespace sysexbench
