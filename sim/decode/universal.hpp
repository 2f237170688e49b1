// Names for the SysEx messages that the MIDI standard itself defines.
#pragma once

#include <string>

#include "sim/base/bytes.hpp"

namespace sysexbench {

bool is_universal(Bytes sysex);
std::string describe_universal(Bytes sysex);

}  // namespace sysexbench
