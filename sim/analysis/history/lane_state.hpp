#pragma once

#include "sim/analysis/history/history.hpp"

namespace sysexbench {

/// A point in a history.
struct Cursor {
  Index moments = 0;  ///< that are past
  Duration time{};    ///< from that of the last of them to that of the next

  friend bool operator==(Cursor, Cursor) = default;
};

/// One cable's receiver in one direction.
struct LaneState {
  StatePath path{};     ///< its latest transitions; it is in the last state
  std::string cause{};  ///< of those
  std::size_t buffered = 0;
  std::size_t capacity = 0;  ///< 0 for any length
  Duration timeout{};
  std::optional<Duration> time_left{};
  std::uint64_t sysex = 0;
  std::uint64_t midi = 0;
  std::uint64_t findings = 0;
  std::optional<TransmitState> transmit{};
};

/// Idle, for a lane that has had no traffic.
LaneState state_at(const History& history, const Lane& wanted, Cursor cursor);

/// "Accumulating → Complete → Idle".
std::string to_string(StatePath path);

}  // namespace sysexbench
