#include "sim/formats/gzip_stream.hpp"

#include <zlib.h>

#include "sim/base/error.hpp"
#include "sim/base/limits.hpp"

namespace sysexbench {

bool is_gzip(Bytes magic) { return as_text(magic).starts_with("\x1F\x8B\x08"); }

GzipStream::GzipStream(Bytes first, std::string name)
    : name_(std::move(name)), packed_(to_vector(first)), stream_(std::make_unique<z_stream>()) {
  constexpr int kGzipOnly = 16;
  if (inflateInit2(stream_.get(), kGzipOnly + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  stream_->next_in = packed_.data();
  stream_->avail_in = static_cast<uInt>(packed_.size());
}

GzipStream::~GzipStream() { inflateEnd(stream_.get()); }

bool GzipStream::refill(const Input& input) {
  packed_.resize(std::size_t{64} * 1024);
  stream_->next_in = packed_.data();
  stream_->avail_in = static_cast<uInt>(input(packed_));
  return stream_->avail_in != 0;
}

std::size_t GzipStream::read(std::span<std::uint8_t> into, const Input& input) {
  stream_->next_out = into.data();
  stream_->avail_out = static_cast<uInt>(into.size());
  while (stream_->avail_out == into.size()) {
    if (is_damaged_) throw Error("{} is a damaged gzip file; pack or fetch it again", name_);
    if (is_between_members_) {
      if (stream_->avail_in == 0 && !refill(input)) return 0;
      if (*stream_->next_in == 0) return 0;  // padding
      inflateReset(stream_.get());
    }
    const uInt before = stream_->avail_in;
    const int result = inflate(stream_.get(), Z_NO_FLUSH);
    packed_bytes_ += before - stream_->avail_in;
    is_between_members_ = result == Z_STREAM_END;
    is_damaged_ = result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR;
    if (result == Z_BUF_ERROR && !refill(input)) return 0;
  }
  const std::size_t size = into.size() - stream_->avail_out;
  unpacked_bytes_ += size;
  if (unpacked_bytes_ > kGzipAllowanceBytes + kMaxGzipRatio * packed_bytes_) {
    throw Error("{} unpacks to more than {} times its size; if that is right, pipe it through zcat",
                name_, kMaxGzipRatio);
  }
  return size;
}

}  // namespace sysexbench
