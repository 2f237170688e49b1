// Says in plain words what the receiver found.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "sim/base/packetizer.hpp"
#include "sim/replay/analyzer.hpp"
#include "sysex/finding.hpp"

namespace sysexbench {

struct FindingFacts {
  sysex::Finding finding{};
  std::optional<Packet> packet;
  std::size_t transfer_size = 0;
  Bytes dropped_head;  ///< the first bytes of the SysEx that was dropped; empty if none was
  std::size_t dropped_size = 0;
  Position began_at;
  AnalyzerConfig firmware;
  std::string_view reason;  ///< replaces the receiver's own, if given
};

std::string explain(const FindingFacts& facts);

}  // namespace sysexbench
