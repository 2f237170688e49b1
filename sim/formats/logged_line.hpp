// What a log says, whatever its form.
#pragma once

#include <optional>
#include <string>

#include "sim/base/transfer.hpp"

namespace sysexbench {

struct LoggedLine {
  ByteVector bytes{};  ///< of the MIDI byte stream; none for a heading
  std::optional<Duration> time{};
  Direction direction = Direction::kOut;
  std::string port{};   ///< lines of different ports are different streams
  bool is_cut = false;  ///< the program has left out what follows these bytes
  bool is_in_packets = false;
  Position position{};

  /// Of the SysEx on this line, or on those under this heading; 0 if it is not given.
  std::uint64_t announced_size = 0;
  bool is_under_heading = false;  ///< time and port are those of the latest heading
  /// It stands for something other than SysEx, whose bytes it does not tell.
  bool is_left_out = false;

  void set_message(std::optional<ByteVector> message) {
    is_left_out = !message;
    if (message) bytes = std::move(*message);
  }
};

}  // namespace sysexbench
