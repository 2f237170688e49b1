#include "sim/analysis/summary.hpp"

#include "sysex/receiver.hpp"

namespace sysexbench {

std::uint64_t Tally::finding_count() const {
  std::uint64_t count = 0;
  for (const auto& [kind, times] : findings) count += times;
  return count;
}

Tally& Tally::operator+=(const Tally& other) {
  sysex += other.sysex;
  sysex_bytes += other.sysex_bytes;
  longest_sysex = std::max(longest_sysex, other.longest_sysex);
  midi += other.midi;
  default_firmware_drops += other.default_firmware_drops;
  for (const auto& [kind, times] : other.findings) findings[kind] += times;
  return *this;
}

void Summary::on_event(const Event& event) {
  if (event.type == EventType::kFinding) ++lanes_[lane_of(event)].findings[std::string(event.kind)];
  if (!is_message(event)) return;
  Tally& tally = lanes_[lane_of(event)];
  if (event.type == EventType::kSysex) {
    ++tally.sysex;
    tally.sysex_bytes += event.data.size();
    tally.longest_sysex = std::max<std::uint64_t>(tally.longest_sysex, event.data.size());
  } else {
    ++tally.midi;
  }
  constexpr sysex::ReceiverConfig kDefault;
  if (event.cable >= sysex::cable_at(kDefault.cables) || event.data.size() > kDefault.max_sysex) {
    ++tally.default_firmware_drops;
  }
}

Tally Summary::total() const { return total(Direction::kOut) += total(Direction::kIn); }

Tally Summary::total(Direction direction) const {
  Tally sum;
  for (const auto& [lane, tally] : lanes_) {
    if (lane.direction == direction) sum += tally;
  }
  return sum;
}

}  // namespace sysexbench
