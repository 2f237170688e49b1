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
};

struct TextDialect {
  /// Whether only this kind of text has such a line.
  bool (*is_typical)(std::string_view line);

  /// Given a line without the space around it. Throws Error for one that it cannot read.
  LoggedLine (*read)(std::string_view line);
};

/// In the order in which they are tried.
std::span<const TextDialect> text_dialects();

}  // namespace sysexbench
