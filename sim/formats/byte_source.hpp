#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "sim/formats/gzip_stream.hpp"
#include "sim/os/input_file.hpp"

namespace sysexbench {

/// A file, standard input or bytes in memory, read once from front to back.
class ByteSource {
 public:
  /// "-" is standard input. Throws Error if the file cannot be read.
  static ByteSource open(const std::string& path);
  static ByteSource from_memory(Bytes bytes, std::string name = "input");

  /// The next `count` bytes, or fewer at the end. They are valid until the next peek().
  Bytes peek(std::size_t count) {
    if (end_ - begin_ < count) fill(count);
    return {buffer_.data() + begin_, std::min(count, end_ - begin_)};
  }
  /// The same, with as many more as are at hand without waiting.
  Bytes peek_at_least(std::size_t count) {
    peek(count);
    return {buffer_.data() + begin_, end_ - begin_};
  }

  /// All that is left. Throws Error if that is more than `most`.
  Bytes peek_all(std::size_t most);

  /// Passes over bytes that peek() has returned.
  void skip(std::size_t count) {
    begin_ += count;
    offset_ += count;
  }

  const std::string& name() const { return name_; }
  std::uint64_t offset() const { return offset_; }
  /// Of the file as it is stored, and how much of that has been read.
  std::optional<std::uint64_t> size() const { return size_; }
  std::uint64_t progress() const { return gzip_ ? gzip_->packed_bytes() : offset_; }

  /// Takes what follows as gzip. `warn` is told if that ends too early.
  void unpack(std::function<void(const std::string&)> warn);

  /// Called before each read that may have to wait: the time to show progress and flush output.
  void before_read(std::function<void()> callback) { before_read_ = std::move(callback); }

 private:
  ByteSource() = default;
  void fill(std::size_t count);
  std::size_t read_stored(std::span<std::uint8_t> into);
  std::size_t read_unpacked(std::span<std::uint8_t> into);

  std::string name_;
  std::optional<InputFile> file_;
  std::optional<std::uint64_t> size_;
  std::function<void()> before_read_;
  std::unique_ptr<GzipStream> gzip_;
  std::function<void(const std::string&)> warn_;
  bool is_at_end_ = false;
  ByteVector buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::uint64_t offset_ = 0;
};

}  // namespace sysexbench
