#include "conformance/traits/layout.hpp"

namespace sysexbench::conformance {
namespace {

constexpr std::size_t kPacketsInFullTransfer = wire::kFullTransfer / 4;
constexpr Millis kBreather{2};

}  // namespace

void Layout::vary_if_repeated(wire::EventPacket& packet) {
  const auto is_repeated = [&] {
    const std::size_t count = packets_.size();
    return (count >= 1 && packets_[count - 1] == packet) ||
           (count >= kPacketsInFullTransfer && packets_[count - kPacketsInFullTransfer] == packet);
  };
  const std::size_t size = packet.content().size();
  const bool can_vary =
      size >= 2 && wire::is_data(packet.bytes[size - 1]) && packet.bytes[size - 2] != wire::kStart;
  if (!can_vary || !is_repeated() || !log_->must_avoid(Trait::kRepeat)) return;
  while (is_repeated())
    packet.bytes[size - 1] = static_cast<std::uint8_t>(packet.bytes[size - 1] % 15 + 1);
}

bool Layout::goes_in_open_transfer(bool begins_message, bool is_within_sysex) {
  if (script_.empty() || script_.back().kind != Step::Kind::kSend) return false;
  const std::size_t size = script_.back().bytes.size() % wire::kFullTransfer;
  if (size == 0 || size % 4 != 0) return false;
  if (log_->avoids(Trait::kBurst) && log_->avoidance().is_slow_motion) return false;
  if (has_transfer_ended_ && (!is_within_sysex || !log_->must_avoid(Trait::kSplit))) return false;
  if (begins_message && !is_within_sysex && log_->must_avoid(Trait::kSharedTransfer)) return false;
  // A long SysEx has to have one or the other.
  if (is_within_sysex && log_->avoids(Trait::kSplit) && log_->avoids(Trait::kFullTransfer))
    return true;
  return size != wire::kFullTransfer - 4 || !log_->must_avoid(Trait::kFullTransfer);
}

void Layout::put(wire::EventPacket packet, bool begins_message, bool is_within_sysex) {
  vary_if_repeated(packet);
  const Millis pause = log_->avoidance().pause;
  // Before the first message too: a stack may remember the run before.
  if (begins_message && !is_within_sysex && !is_stalled_ && rested_for_ < pause) {
    if (packets_.empty() ? log_->avoids(Trait::kBackToBack) : log_->must_avoid(Trait::kBackToBack))
      put({.kind = Step::Kind::kWait, .amount = (pause - rested_for_).count()});
  }
  if (!goes_in_open_transfer(begins_message, is_within_sysex)) {
    if (!packets_.empty() && !is_stalled_ && rested_for_ < kBreather &&
        log_->must_avoid(Trait::kBurst))
      put({.kind = Step::Kind::kWait, .amount = kBreather.count()});
    // Full transfers of one step are queued together, and so keep up the pressure.
    const std::size_t before = script_.empty() ? 0 : script_.back().bytes.size();
    if (before == 0 || before % wire::kFullTransfer != 0) script_.emplace_back();
  }
  wire::put_packet(script_.back().bytes, packet);
  packets_.push_back(packet);
  has_transfer_ended_ = false;
  rested_for_ = {};
}

void Layout::end_transfer(Bytes left_over) {
  if (!left_over.empty() && has_transfer_ended_) script_.emplace_back();
  if (!left_over.empty()) append(script_.back().bytes, left_over);
  has_transfer_ended_ = true;
}

void Layout::put(Step step) {
  if (step.kind == Step::Kind::kWait) rested_for_ += Millis(step.amount);
  if (step.kind == Step::Kind::kStopReading) is_stalled_ = true;
  if (step.kind == Step::Kind::kResumeReading) is_stalled_ = false;
  step.line = 0;
  script_.push_back(std::move(step));
  has_transfer_ended_ = true;
}

}  // namespace sysexbench::conformance
