#pragma once

#include "sim/formats/text/general/tokens.hpp"

namespace sysexbench {

/// The line with a plain list in place of one whose items are numbered, as a browser prints a
/// Uint8Array ({0: 240, 1: 126, …) and RtMidi's example a message (Byte 0 = 240, Byte 1 = 126, …).
std::optional<std::string> without_indices(const Tokens& tokens);

}  // namespace sysexbench
