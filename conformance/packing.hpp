// Ways of laying MIDI bytes out in packets, for vectors and the fuzzer.
#pragma once

#include <optional>

#include "conformance/model/wire.hpp"
#include "conformance/script.hpp"
#include "sim/base/bytes.hpp"

namespace sysexbench::conformance {

/// As a host does. Bytes that begin without a status go on with a SysEx, and what does not fill a
/// packet goes singly.
ByteVector pack(std::size_t cable, Bytes bytes);

/// Each byte in CIN F.
ByteVector pack_singly(std::size_t cable, Bytes bytes);

/// Adds to the cable of each packet but the all-zero ones.
ByteVector moved_up_by(std::size_t cables, Bytes packets);

ByteVector concatenate(const std::vector<ByteVector>& streams);

/// A packet from each in turn.
ByteVector interleave(const std::vector<ByteVector>& streams);

/// Under the id 7D, with small numbers for data.
wire::Message plain_sysex(std::size_t size);

/// Whether a MIDI port could carry each of its transfers.
bool has_only_whole_messages(const Script& script);

/// Nothing, unless the bytes are whole messages one after the other.
std::optional<std::vector<Bytes>> whole_messages_in(Bytes bytes);

}  // namespace sysexbench::conformance
