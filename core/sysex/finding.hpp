// Public. What the receiver can find wrong with its input; docs/findings.md explains each.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace sysex {

enum class Finding : std::uint8_t {
  kDirtyPadding,
  kShortTransfer,
  kBadCable,
  kReservedCin,
  kNoStart,
  kRestart,
  kNoEnd,
  kCinMismatch,
  kBadMessage,
  kInterrupted,
  kOverflow,
  kTimeout,
  kReset,
  kLostInput,
};

inline constexpr std::size_t kFindingCount = static_cast<std::size_t>(Finding::kLostInput) + 1;

/// True for those that tell of a SysEx that was dropped.
constexpr bool costs_a_sysex(Finding finding) {
  return finding == Finding::kRestart || finding == Finding::kNoEnd ||
         finding >= Finding::kInterrupted;
}

constexpr std::string_view name_of(Finding finding) {
  constexpr std::array<std::string_view, kFindingCount> kNames{
      "dirty-padding", "short-transfer", "bad-cable",    "reserved-cin", "no-start",
      "restart",       "no-end",         "cin-mismatch", "bad-message",  "interrupted",
      "overflow",      "timeout",        "reset",        "lost-input"};
  return kNames[static_cast<std::size_t>(finding)];
}

}  // namespace sysex
