#pragma once

#include "sim/decode/decoded.hpp"

namespace sysexbench {

/// Universal identity, MidiCore, MidiMind, and the reference device's own commands.
std::optional<Decoded> decode_identity(Bytes message);

}  // namespace sysexbench
