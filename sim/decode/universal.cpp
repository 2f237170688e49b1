#include "sim/decode/universal.hpp"

#include "sim/base/hex.hpp"
#include "sim/decode/makers.hpp"

namespace sysexbench {
namespace {

constexpr std::uint8_t kNonRealTimeId = 0x7E;
constexpr std::uint8_t kRealTimeId = 0x7F;

struct Universal {
  std::string_view key;  // the id and the sub-ids, without the device id between them
  std::string_view name;
};

// The first match counts.
constexpr auto kUniversals = std::to_array<Universal>({
    {"7E01", "Sample Dump Header"},
    {"7E02", "Sample Data Packet"},
    {"7E03", "Sample Dump Request"},
    {"7E04", "MTC Cueing"},
    {"7E05", "Sample Dump Extension"},
    {"7E0601", "Identity Request"},
    {"7E0602", "Identity Reply"},
    {"7E07", "File Dump"},
    {"7E08", "MIDI Tuning"},
    {"7E0901", "General MIDI On"},
    {"7E0902", "General MIDI Off"},
    {"7E0903", "General MIDI 2 On"},
    {"7E0A", "Downloadable Sounds"},
    {"7E0D", "MIDI-CI"},
    {"7E7B", "End of File"},
    {"7E7C", "Wait"},
    {"7E7D", "Cancel"},
    {"7E7E", "NAK"},
    {"7E7F", "ACK"},
    {"7F0101", "MTC Full Frame"},
    {"7F01", "MIDI Time Code"},
    {"7F02", "MIDI Show Control"},
    {"7F03", "Notation"},
    {"7F0401", "Master Volume"},
    {"7F0402", "Master Balance"},
    {"7F0403", "Master Fine Tuning"},
    {"7F0404", "Master Coarse Tuning"},
    {"7F04", "Device Control"},
    {"7F05", "MTC Cueing"},
    {"7F0601", "MMC Stop"},
    {"7F0602", "MMC Play"},
    {"7F0644", "MMC Locate"},
    {"7F06", "MMC Command"},
    {"7F07", "MMC Response"},
    {"7F08", "MIDI Tuning"},
    {"7F09", "Controller Destination"},
    {"7F0A", "Key-Based Instrument Control"},
});

}  // namespace

bool is_universal(Bytes sysex) {
  return sysex.size() > 1 && (sysex[1] == kNonRealTimeId || sysex[1] == kRealTimeId);
}

std::string describe_universal(Bytes sysex) {
  constexpr std::size_t kSubIdOffset = 3;
  const Bytes rest = sysex.subspan(std::min(kSubIdOffset, sysex.size()));
  const std::string key = to_hex(sysex.subspan(1, 1)) + to_hex(head_of(rest, 2));
  for (const Universal& universal : kUniversals) {
    if (!key.starts_with(universal.key)) continue;
    const Bytes maker = key == "7E0602" ? maker_id(rest.subspan(2)) : Bytes{};
    return std::string(universal.name) + (maker.empty() ? "" : ", " + maker_name(maker));
  }
  return sysex[1] == kRealTimeId ? "universal real-time" : "universal non-real-time";
}

}  // namespace sysexbench
