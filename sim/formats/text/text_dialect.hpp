// The kinds of text that hold MIDI. Each reads a line at a time.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "sim/base/transfer.hpp"

namespace sysexbench {

struct LoggedLine {
  ByteVector bytes{};  ///< of the MIDI byte stream; none for a heading
  std::optional<Duration> time{};
  Direction direction = Direction::kOut;
  std::string port{};   ///< lines of different ports are different streams
  bool is_cut = false;  ///< the program has left out what follows these bytes

  /// Of the SysEx on this line, or on those under this heading; 0 if it is not given.
  std::uint64_t announced_size = 0;
  bool is_under_heading = false;  ///< time and port are those of the latest heading
  bool is_left_out =
      false;  ///< it stands for something other than SysEx, whose bytes it does not tell

  void set_message(std::optional<ByteVector> message) {
    is_left_out = !message;
    if (message) bytes = std::move(*message);
  }
};

struct TextDialect {
  /// Whether only this kind of text has such a line.
  bool (*is_typical)(std::string_view line);

  /// Given a line without the space around it. Throws Error for one that it cannot read.
  LoggedLine (*read)(std::string_view line);
};

/// Null if the line is typical of none.
const TextDialect* dialect_of(std::string_view line);

}  // namespace sysexbench
