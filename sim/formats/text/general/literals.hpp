// Bytes as programming languages write them.
#pragma once

#include <optional>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// Digits only, and a byte's worth.
std::optional<std::uint8_t> byte_in_base(std::string_view digits, int base);

/// 0x7E, \x7E, $7E, &H7E, 07Eh, 0b1111110, '~', and Java's -16 and FFFFFFF0.
std::optional<std::uint8_t> marked_byte(std::string_view word);

/// The digits of F07E7F or 0xF07E7F; empty for any other word.
std::string_view packed_digits(std::string_view word);

/// How long the string at the start of `text` is, if it is a b'…' or has a \x in it; else 0.
std::size_t string_literal_size(std::string_view text);

/// False if it has an escape or a character that is no byte.
bool append_string_literal(std::string_view literal, ByteVector& to);

}  // namespace sysexbench
