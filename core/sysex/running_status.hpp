// Public. Assembles channel and system common messages that arrive a byte at a time.
#pragma once

#include <cstdint>

#include "sysex/midi.hpp"

namespace sysex {

class RunningStatus {
 public:
  /// True if a data byte would belong to a message.
  constexpr bool active() const { return status_ != 0; }

  /// True if a message has begun and lacks data bytes.
  constexpr bool incomplete() const { return held_ != kBetweenMessages; }

  constexpr void clear() { *this = {}; }

  /// `status` must begin a message of two or three bytes.
  constexpr void begin(std::uint8_t status) {
    status_ = status;
    held_ = kStatusOnly;
  }

  /// Takes a data byte while active(). Returns the message it completes, status in the lowest
  /// bits, or 0.
  constexpr std::uint32_t take(std::uint8_t data) {
    const bool is_second = is_data(held_);
    if (!is_second && short_message_size(status_) == 3) {
      held_ = data;
      return 0;
    }
    const std::uint32_t operands = is_second ? held_ | std::uint32_t{data} << 8U : data;
    const std::uint32_t message = status_ | operands << 8U;
    held_ = kBetweenMessages;
    if (!is_channel_status(status_)) status_ = 0;
    return message;
  }

 private:
  static constexpr std::uint8_t kBetweenMessages = 0x80;
  static constexpr std::uint8_t kStatusOnly = 0x81;

  std::uint8_t status_ = 0;
  std::uint8_t held_ = kBetweenMessages;  // the first data byte, or one of the two marks
};

}  // namespace sysex
