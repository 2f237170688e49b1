// A program's own binary log: each SysEx behind a header, whose bytes are not MIDI.
#pragma once

#include "sim/formats/reader.hpp"

namespace sysexbench {

/// How many bytes stand between two SysEx, if that is the same for most of them.
std::optional<std::size_t> record_header_size(Bytes sample);

std::unique_ptr<Reader> read_record_file(ByteSource& source, std::size_t header_size,
                                         const ReadOptions& options, EventSink& notes);

}  // namespace sysexbench
