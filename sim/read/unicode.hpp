#pragma once

#include <string>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// Half a surrogate pair becomes U+FFFD; an odd last byte is ignored.
std::string utf16_to_utf8(Bytes text, ByteOrder order);

}  // namespace sysexbench
