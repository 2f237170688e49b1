// The tokens of a line that are no part of a SysEx.
#pragma once

#include "sim/formats/text/general/byte_run.hpp"

namespace sysexbench {

struct Leftovers {
  const Tokens& tokens;
  std::size_t begin;
  std::size_t end;

  /// Notes and the like. Ordinary numbers can look like a short one, which therefore counts only on
  /// a line that `is_logged`, with a direction or a time.
  ByteVector short_messages(bool is_logged, Notation& notation) const;

  /// Whether they have an F0 or F7 among other numbers.
  bool have_trace_of_sysex() const;
  /// The same, or several numbers in a row, or a word as long as an encoded message.
  bool may_hold_message() const;
  /// How many numbers stand in a row, at most.
  std::size_t longest_row() const;

 private:
  using Judge = std::function<bool(std::size_t begin, const ByteRun&)>;
  ByteVector find_short_messages(Notation& notation, const Judge& is_taken) const;
};

}  // namespace sysexbench
