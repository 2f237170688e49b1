// Standard MIDI Files, formats 0 to 2.
#pragma once

#include "sim/formats/reader.hpp"

namespace sysexbench {

bool is_midi_file(Bytes sample);

/// Yields the events as a player sends them: tracks merged, on the file's own tempo.
std::unique_ptr<Reader> read_midi_file(ByteSource& source, EventSink& notes);

}  // namespace sysexbench
