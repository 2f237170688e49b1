#pragma once

#include <functional>
#include <memory>
#include <string>

#include "sim/base/bytes.hpp"

struct z_stream_s;

namespace sysexbench {

bool is_gzip(Bytes magic);

/// Unpacks gzip, of one member or several, as it is read.
class GzipStream {
 public:
  /// Fills what it can of its argument, and returns how much; 0 at the end.
  using Input = std::function<std::size_t(std::span<std::uint8_t>)>;

  /// `first` has been taken from the input already.
  GzipStream(Bytes first, std::string name);
  ~GzipStream();

  /// As an Input. Throws Error for damage, once all before it has been read, and for a bomb.
  std::size_t read(std::span<std::uint8_t> into, const Input& input);

  std::uint64_t packed_bytes() const { return packed_bytes_; }
  /// After the end.
  bool is_cut_short() const { return !is_between_members_; }

 private:
  bool refill(const Input& input);

  std::string name_;
  ByteVector packed_;
  std::unique_ptr<z_stream_s> stream_;
  std::uint64_t packed_bytes_ = 0;
  std::uint64_t unpacked_bytes_ = 0;
  bool is_between_members_ = false;
  bool is_damaged_ = false;
};

}  // namespace sysexbench
