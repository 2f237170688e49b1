#pragma once

#include <optional>
#include <string>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// By the byte-order mark, or by the zeros of text that begins in ASCII. None if it is not UTF-16.
std::optional<ByteOrder> utf16_order(Bytes text);

/// Half a surrogate pair becomes U+FFFD; an odd last byte is ignored.
std::string utf16_to_utf8(Bytes text, ByteOrder order);

}  // namespace sysexbench
