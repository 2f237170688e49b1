#pragma once

#include <string>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// The manufacturer id in front of `bytes`: one byte, or 00 and two more. Empty if it is cut off.
Bytes maker_id(Bytes bytes);

/// "Roland", or "maker 00 21 7F" for one that is not well known.
std::string maker_name(Bytes id);

}  // namespace sysexbench
