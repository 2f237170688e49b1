// Input that is to be sent to a device, and so has to be flawless.
#pragma once

#include <string>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// The messages of any file that can be replayed; of a capture, the host's. Throws Error if a
/// message in it is damaged, or if there is none.
std::vector<ByteVector> whole_messages_in_file(const std::string& path);

/// The same for a MIDI byte stream.
std::vector<ByteVector> whole_messages_in_stream(Bytes stream);

}  // namespace sysexbench
