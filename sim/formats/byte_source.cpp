#include "sim/formats/byte_source.hpp"

#include <cstring>

#include "sim/base/error.hpp"
#include "sim/base/limits.hpp"

namespace sysexbench {
namespace {

constexpr std::size_t kReadSize = std::size_t{128} * 1024;  // stays in the processor's cache

}  // namespace

ByteSource ByteSource::open(const std::string& path) {
  ByteSource source;
  source.name_ = source.file_.emplace(path).name();
  source.size_ = source.file_->size();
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

Bytes ByteSource::peek_all(std::size_t most) {
  std::size_t wanted = kReadSize;
  while (peek(wanted).size() == wanted) {
    if (wanted > most) throw Error("{} is larger than {} MiB; split it", name_, most / kMebibyte);
    wanted = std::min(4 * wanted, most + 1);
  }
  return peek(wanted);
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
  const std::size_t got = file_ ? file_->read_some(into) : 0;
  if (got == 0) file_.reset();
  return got;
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
