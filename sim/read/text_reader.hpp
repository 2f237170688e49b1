// Hex text, and the logs of MIDI monitors.
#pragma once

#include "sim/read/reader.hpp"

namespace sysexbench {

/// Null if `sample`, the beginning of the source, is no text of a known kind.
std::unique_ptr<Reader> read_text(ByteSource& source, Bytes sample, EventSink& notes);

}  // namespace sysexbench
