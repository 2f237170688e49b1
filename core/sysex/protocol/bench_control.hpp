// Public. The reference device's own commands, under the non-commercial id 7D.
#pragma once

#include <array>
#include <optional>

#include "sysex/midi.hpp"

namespace sysex::bench_control {

/// 53 42 is "SB".
inline constexpr std::array<std::uint8_t, 4> kHeader{kSysexStart, 0x7D, 0x53, 0x42};

template <typename... Rest>
constexpr auto after_header(Rest... rest) {
  return std::to_array<std::uint8_t>(
      {kHeader[0], kHeader[1], kHeader[2], kHeader[3], static_cast<std::uint8_t>(rest)...});
}

enum class Loopback : std::uint8_t {
  kOff,
  kOn,         ///< echoes each whole message on its cable
  kStreaming,  ///< also echoes SysEx of any length, as it arrives
};

constexpr auto set_loopback(Loopback mode) { return after_header(0x01, mode, kSysexEnd); }

constexpr std::optional<Loopback> parse_set_loopback(Bytes message) {
  for (const Loopback mode : {Loopback::kOff, Loopback::kOn, Loopback::kStreaming}) {
    if (starts_with(message, set_loopback(mode))) return mode;
  }
  return std::nullopt;
}

/// Answered with the KEY=VALUE words of an adapter's hello, in ASCII.
inline constexpr auto kDeclarationRequest = after_header(0x02, kSysexEnd);
inline constexpr auto kDeclarationHeader = after_header(0x03);

/// Answered with the payload of the latest multi-part message, as nibbles.
inline constexpr auto kJoinedRequest = after_header(0x04, kSysexEnd);
inline constexpr auto kJoinedHeader = after_header(0x05);

}  // namespace sysex::bench_control
