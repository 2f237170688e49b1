// Public. Builds a message in memory that the caller owns.
#pragma once

#include <initializer_list>
#include <optional>
#include <string_view>

#include "sysex/midi.hpp"

namespace sysex {

/// What does not fit is not written, and is_overfull() then says that the message must not be sent.
class MessageWriter {
 public:
  constexpr explicit MessageWriter(std::span<std::uint8_t> memory) : memory_(memory) {}

  constexpr MessageWriter& add(std::uint8_t byte) {
    if (size_ < memory_.size()) memory_[size_] = byte;
    ++size_;
    return *this;
  }
  constexpr MessageWriter& add(Bytes bytes) {
    for (const std::uint8_t byte : bytes) add(byte);
    return *this;
  }
  constexpr MessageWriter& add(std::initializer_list<std::uint8_t> bytes) {
    return add(Bytes(bytes.begin(), bytes.size()));
  }

  /// A character beyond ASCII becomes '?'.
  constexpr MessageWriter& text(std::string_view characters, std::size_t most = SIZE_MAX) {
    for (std::size_t i = 0; i < std::min(characters.size(), most); ++i) {
      const auto byte = static_cast<std::uint8_t>(characters[i]);
      add(is_data(byte) ? byte : std::uint8_t{'?'});
    }
    return *this;
  }

  constexpr MessageWriter& decimal(std::uint32_t number) {
    std::uint32_t place = 1;
    while (number / place >= 10) place *= 10;
    for (; place != 0; place /= 10) add(static_cast<std::uint8_t>('0' + number / place % 10));
    return *this;
  }

  /// As upper-case text.
  constexpr MessageWriter& hex(std::uint32_t number, unsigned digits) {
    while (digits-- > 0)
      add(static_cast<std::uint8_t>("0123456789ABCDEF"[number >> (4 * digits) & 0xFU]));
    return *this;
  }

  /// Two data bytes, the high half first.
  constexpr MessageWriter& nibbles(std::uint8_t byte) {
    return add({static_cast<std::uint8_t>(byte >> 4U), static_cast<std::uint8_t>(byte & 0xFU)});
  }

  constexpr MessageWriter& end() { return add(kSysexEnd); }

  constexpr Bytes bytes() const { return memory_.first(std::min(size_, memory_.size())); }
  constexpr std::size_t size() const { return size_; }
  constexpr std::size_t room() const { return memory_.size() - bytes().size(); }
  constexpr bool is_overfull() const { return size_ > memory_.size(); }
  constexpr void clear() { size_ = 0; }

 private:
  std::span<std::uint8_t> memory_;
  std::size_t size_ = 0;
};

/// What stands between `header` and the F7, if `message` is a whole SysEx that begins so.
constexpr std::optional<Bytes> body_after(Bytes header, Bytes message) {
  if (message.size() <= header.size() || !starts_with(message, header) ||
      message.back() != kSysexEnd) {
    return std::nullopt;
  }
  return message.subspan(header.size(), message.size() - header.size() - 1);
}

}  // namespace sysex
