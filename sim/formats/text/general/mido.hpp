#pragma once

#include "sim/formats/text/general/tokens.hpp"

namespace sysexbench {

/// A message as Python's mido prints it: "sysex data=(125,1) time=0", "Message('note_on', …)".
/// `at` is where to look from, and moves past it.
std::optional<ByteVector> take_mido_message(const Tokens& tokens, std::size_t& at);

}  // namespace sysexbench
