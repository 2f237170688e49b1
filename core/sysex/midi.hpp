// Public. The MIDI 1.0 vocabulary that the rest of the core is written in.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "sysex/detail/tuning.hpp"

namespace sysex {

using Bytes = std::span<const std::uint8_t>;

/// A free-running count that may wrap: milliseconds in firmware. Compare differences only.
using Ticks = std::uint32_t;

/// One of the virtual ports that share a USB endpoint, counted from 0.
enum class Cable : std::uint8_t {};

inline constexpr std::size_t kMaxCables = 16;

constexpr std::size_t index_of(Cable cable) { return static_cast<std::size_t>(cable); }
constexpr Cable cable_at(std::size_t index) { return static_cast<Cable>(index); }

inline constexpr std::uint8_t kSysexStart = 0xF0;
inline constexpr std::uint8_t kQuarterFrame = 0xF1;
inline constexpr std::uint8_t kSongPosition = 0xF2;
inline constexpr std::uint8_t kSongSelect = 0xF3;
inline constexpr std::uint8_t kTuneRequest = 0xF6;
inline constexpr std::uint8_t kSysexEnd = 0xF7;
inline constexpr std::uint8_t kFirstRealTime = 0xF8;
inline constexpr std::uint8_t kDataMask = 0x7F;

constexpr bool is_data(std::uint8_t byte) { return byte <= kDataMask; }
constexpr bool is_real_time(std::uint8_t byte) { return byte >= kFirstRealTime; }
constexpr bool is_channel_status(std::uint8_t byte) { return !is_data(byte) && byte < kSysexStart; }

/// Length of the message that `status` begins; 0 for data, F0, F7 and the undefined F4 and F5.
constexpr std::size_t short_message_size(std::uint8_t status) {
  // Two bits for each high nibble, and for each low nibble under F.
  constexpr std::uint32_t kByHighNibble = 0b00'11'10'10'11'11'11'11U << 16U;
  constexpr std::uint32_t kSystem = 0b01'01'01'01'01'01'01'01'00'01'00'00'10'11'10'00;
  return (status < kSysexStart ? kByHighNibble >> (status >> 4U) * 2
                               : kSystem >> (status & 0xFU) * 2) &
         3U;
}

constexpr bool starts_with(Bytes bytes, Bytes prefix) {
  return bytes.size() >= prefix.size() && std::equal(prefix.begin(), prefix.end(), bytes.begin());
}

/// What a piece of a message is. A streamed SysEx is kFirst, any number of kMiddle, and then
/// kLast if it arrived whole or kDropped if it did not. kDropped carries no bytes.
enum class Part : std::uint8_t { kWhole, kFirst, kMiddle, kLast, kDropped };

}  // namespace sysex
