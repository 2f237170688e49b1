// USB-MIDI packets laid end to end, as a script saves what it reads from an endpoint.
#pragma once

#include "sim/formats/reader.hpp"

namespace sysexbench {

std::unique_ptr<Reader> read_packet_file(ByteSource& source);

}  // namespace sysexbench
