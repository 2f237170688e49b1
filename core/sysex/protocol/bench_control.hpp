// Public. The reference device's own commands, under the non-commercial id 7D.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "sysex/midi.hpp"

namespace sysex::bench_control {

/// 53 42 is "SB".
inline constexpr std::array<std::uint8_t, 4> kHeader{kSysexStart, 0x7D, 0x53, 0x42};

inline constexpr std::uint8_t kSetLoopback = 0x01;

enum class Loopback : std::uint8_t {
  kOff,
  kOn,         ///< echoes each whole message on its cable
  kStreaming,  ///< also echoes SysEx of any length, as it arrives
};

constexpr std::array<std::uint8_t, 7> set_loopback(Loopback mode) {
  return {kHeader[0], kHeader[1],   kHeader[2],
          kHeader[3], kSetLoopback, static_cast<std::uint8_t>(mode),
          kSysexEnd};
}

constexpr std::optional<Loopback> parse_set_loopback(Bytes message) {
  for (const Loopback mode : {Loopback::kOff, Loopback::kOn, Loopback::kStreaming}) {
    if (starts_with(message, set_loopback(mode))) return mode;
  }
  return std::nullopt;
}

}  // namespace sysex::bench_control
