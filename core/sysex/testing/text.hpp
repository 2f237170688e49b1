// Test support: bytes written as hex.
#pragma once

#include <cstdint>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "sysex/midi.hpp"

namespace sysex::testing {

using Buffer = std::vector<std::uint8_t>;
using Lines = std::vector<std::string>;

/// "04 F0 01 02 / 05 F7 00 00"; the slashes are for the reader.
inline Buffer hex(std::string_view text) {
  Buffer bytes;
  std::istringstream words{std::string(text)};
  for (std::string word; words >> word;) {
    if (word != "/") bytes.push_back(static_cast<std::uint8_t>(std::stoul(word, nullptr, 16)));
  }
  return bytes;
}

inline std::string text_of(Bytes bytes, std::size_t slash_every = 0) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (i != 0) text += slash_every != 0 && i % slash_every == 0 ? " / " : " ";
    text += {kDigits[bytes[i] / 16], kDigits[bytes[i] % 16]};
  }
  return text;
}

/// A valid SysEx whose content depends on `seed` and repeats only rarely.
inline Buffer sysex_of(std::size_t size, std::uint32_t seed = 1) {
  Buffer bytes(size);
  for (std::uint8_t& byte : bytes) {
    seed = seed * 1664525 + 1013904223;
    byte = static_cast<std::uint8_t>(seed >> 25U);
  }
  bytes.front() = kSysexStart;
  bytes.back() = kSysexEnd;
  return bytes;
}

/// The canonical packets of a SysEx, written without the code under test.
inline Buffer packets_of(Bytes sysex, std::size_t cable = 0) {
  Buffer packets;
  for (std::size_t at = 0; at < sysex.size(); at += 3) {
    const std::size_t left = sysex.size() - at;
    packets.push_back(static_cast<std::uint8_t>(cable * 16 + (left > 3 ? 4 : 4 + left)));
    for (std::size_t i = 0; i < 3; ++i) packets.push_back(i < left ? sysex[at + i] : 0);
  }
  return packets;
}

}  // namespace sysex::testing
