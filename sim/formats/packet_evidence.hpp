// Whether bytes with no capture around them are USB-MIDI packets.
#pragma once

#include <optional>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// Four bytes whose header fits the other three, or are all zero.
bool is_sound_packet(Bytes packet);
bool are_sound_packets(Bytes bytes);

/// They begin soundly and go on so for the most part, or with the headers of one SysEx. Faults in
/// the packets are what a user is looking for.
bool are_like_packets(Bytes bytes);

/// Where a SysEx begins that has a packet's header before it and another three bytes on, if most
/// do.
std::optional<std::size_t> find_packets_within(Bytes bytes);

}  // namespace sysexbench
