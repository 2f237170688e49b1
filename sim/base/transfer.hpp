#pragma once

#include <chrono>
#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// Also a point in time, counted from the start of a capture or a run.
using Duration = std::chrono::microseconds;
using Millis = std::chrono::milliseconds;

enum class Direction : std::uint8_t { kOut, kIn };

constexpr std::string_view name_of(Direction direction) {
  return direction == Direction::kOut ? "out" : "in";
}

/// Throws Error.
Direction parse_direction(std::string_view text);

/// Input that has no devices, such as a .syx file, is device 0.0.
struct DeviceId {
  std::uint16_t bus = 0;
  std::uint16_t address = 0;

  friend auto operator<=>(DeviceId, DeviceId) = default;
};

std::string to_string(DeviceId device);
DeviceId parse_device_id(std::string_view text);

/// Where in the input something stands.
struct Position {
  enum class Unit : std::uint8_t { kNone, kFrame, kByte, kLine };
  Unit unit = Unit::kNone;
  std::uint64_t value = 0;

  friend bool operator==(Position, Position) = default;
};

/// "frame", "byte", "line", or empty.
std::string_view name_of(Position::Unit unit);

struct Transfer {
  enum class Kind : std::uint8_t {
    kData,
    kFailed,  ///< the host controller reported an error; some data may not have crossed
    kReset,   ///< the whole device was reset, reconfigured or unplugged
  };

  Duration time{};
  DeviceId device{};
  Direction direction = Direction::kOut;
  Bytes bytes{};  ///< USB-MIDI packets; valid until the source yields its next transfer
  Kind kind = Kind::kData;
  std::uint8_t endpoint = 1;
  std::uint32_t uncaptured = 0;  ///< bytes that crossed the bus after `bytes` but were not kept
  Position position{};
};

}  // namespace sysexbench
