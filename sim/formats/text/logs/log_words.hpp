// What the logs of MIDI programs have in common.
#pragma once

#include <span>

#include "sim/formats/text/text_dialect.hpp"

namespace sysexbench {

using Words = std::span<const std::string_view>;

/// "09:05:12.434", or seconds alone.
std::optional<Duration> parse_clock(std::string_view word);

/// Puts the hex into `logged`. With an ellipsis in it, only what stands before, and marks it as
/// cut.
void read_logged_hex(std::string_view hex, LoggedLine& logged);

/// A message other than SysEx, by the name that a program gives it in lower case, its channel from
/// 0, and its numbers. A 14-bit value is one number, from 0. Nothing if that makes no message.
std::optional<ByteVector> named_message(std::string_view name, std::optional<std::uint64_t> channel,
                                        const std::vector<std::uint64_t>& numbers);

/// From the first of these words to the end of their line.
std::string_view rest_from(Words words, std::size_t first);

}  // namespace sysexbench
