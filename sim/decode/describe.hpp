#pragma once

#include <string>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// A whole message in a few words, such as "Identity Request" or "Note On ch 1, C4 (60), velocity
/// 100". Channels count from 1, as on instruments, and middle C is C4.
std::string describe(Bytes message);

}  // namespace sysexbench
