// The documents (.mmon) of Snoize's MIDI Monitor.
#pragma once

#include "sim/formats/reader.hpp"

namespace sysexbench {

inline bool is_property_list(Bytes sample) { return as_text(sample).starts_with("bplist00"); }

std::unique_ptr<Reader> read_midi_monitor_file(ByteSource& source, const ReadOptions& options,
                                               EventSink& notes);

}  // namespace sysexbench
