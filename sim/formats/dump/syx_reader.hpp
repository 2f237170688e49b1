// Binary .syx files: a MIDI byte stream, packetised onto cable 0.
#pragma once

#include <memory>

#include "sim/formats/reader.hpp"

namespace sysexbench {

/// Whether they are all whole messages, and none of them a SysEx.
bool are_short_messages(Bytes bytes);

/// Whether a file that begins with `sample` is MIDI rather than some other binary.
bool is_syx(Bytes sample);

std::unique_ptr<Reader> read_syx(ByteSource& source);

}  // namespace sysexbench
