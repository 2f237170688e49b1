// Test support: the core's receiver against the reference model, on every short sequence.
#pragma once

#include <cstdint>
#include <string>

#include "conformance/model/wire.hpp"

namespace sysexbench::testing {

enum class Breadth : std::uint8_t {
  kQuick,  ///< SysEx packets over three classes of bytes
  kFull,   ///< over six
};

std::vector<conformance::wire::EventPacket> packets_over_classes(Breadth breadth);

struct Agreement {
  std::size_t packets = 0;
  std::uint64_t sequences = 0;
  std::string first_disagreement;
};

Agreement compare_every_three_packets(Breadth breadth);

}  // namespace sysexbench::testing
