#include "conformance/testing/echo_device.hpp"

namespace sysexbench::testing {
namespace {

namespace wire = conformance::wire;

constexpr std::size_t kInputTransfers = 8;
constexpr std::size_t kOutputPackets = 128;

}  // namespace

EchoDevice::EchoDevice(std::vector<Flaw> flaws, Choices choices)
    : flaws_(std::move(flaws)), choices_(std::move(choices)) {
  if (has(Flaw::kOverwritesUnreadInput)) choices_.transfers_per_milli = 2;
  if (has(Flaw::kEncoderStuckInSysex)) choices_.gives_up_output = true;
}

bool EchoDevice::out(Bytes transfer) {
  if (has(Flaw::kEmptyTransferKillsInput) && transfer.empty()) is_deaf_ = true;
  if (is_deaf_) return true;
  was_busy_ = !output_.empty();
  if (choices_.transfers_per_milli == SIZE_MAX) {
    if (output_.size() > kOutputPackets) return false;
    parse(transfer);
    return true;
  }
  if (input_.size() == kInputTransfers) {
    if (!has(Flaw::kOverwritesUnreadInput)) return false;
    input_.pop_back();
  }
  input_.push_back(to_vector(transfer));
  return true;
}

std::optional<Bytes> EchoDevice::in() {
  read_at_ = now_;
  const bool was_full = in_flight_.size() == choices_.declaration.max_transfer;
  in_flight_.clear();
  for (std::size_t i = 0; i < choices_.packets_per_transfer && !output_.empty(); ++i) {
    wire::put_packet(in_flight_, output_.front());
    output_.pop_front();
  }
  return in_flight_.empty() && !was_full ? std::nullopt : std::optional<Bytes>(in_flight_);
}

void EchoDevice::tick(Duration duration) {
  const Duration before = std::exchange(now_, now_ + duration);
  if (has(Flaw::kFreezesUntilPortOpens) && is_stuck()) {
    throw TargetFailure(TargetFailure::Kind::kHang, "it spins until its output is read");
  }
  if (has(Flaw::kHolesInLongOutput) && output_.size() > 17 &&
      output_[16].cin() == wire::kCinSysex) {
    output_.erase(output_.begin() + 16);
  }
  if (choices_.gives_up_output && is_stuck()) {
    is_encoder_stuck_ = has(Flaw::kEncoderStuckInSysex) && output_.size() > 16;
    output_.clear();
  }
  constexpr Millis kSensingInterval{300};
  if (choices_.sends_active_sensing && before / kSensingInterval != now_ / kSensingInterval &&
      output_.empty()) {
    output_.push_back({wire::kCinSingle, {wire::kActiveSensing}});
  }
  constexpr Millis kPeriodicInterval{10};
  if (before / kPeriodicInterval != now_ / kPeriodicInterval && input_.empty()) {
    for (Parser& state : parsers_) expire(state, now_ - now_ % kPeriodicInterval);
  }
  for (std::size_t left = choices_.transfers_per_milli;
       left != 0 && !input_.empty() && output_.size() <= kOutputPackets; --left) {
    parse(input_.front());
    input_.pop_front();
  }
}

void EchoDevice::reset() {
  for (Parser& state : parsers_) {
    const bool is_kept = has(Flaw::kRunningStatusSurvivesReset) && !state.running.empty();
    state = {.sysex = {}, .running = is_kept ? Message{state.running[0]} : Message{}};
  }
  latest_transfer_.clear();
  in_flight_.clear();
  input_.clear();
  output_.clear();
  is_deaf_ = false;
  is_encoder_stuck_ = false;
}

Duration EchoDevice::quiet_for() const {
  if (input_.empty() && output_.empty()) return std::chrono::minutes(10);
  return (now_ - read_at_) / 4;
}

void EchoDevice::echo(Message message) {
  const std::optional<Duration> before = std::exchange(latest_message_at_, now_);
  if (before && now_ - *before < choices_.least_pause) return;
  if (!choices_.identity.empty()) {
    if (message != Message{0xF0, 0x7E, 0x7F, 0x06, 0x01, 0xF7}) return;
    message = choices_.identity;
  }
  if (!choices_.announcement.empty() && !wire::is_real_time(message[0]) && ++messages_ % 3 == 0)
    echo_sysex(choices_.announcement);
  if (choices_.echoes_release_as_note_off && message[0] / 16 == 0x9 && message[2] == 0)
    message[0] -= 0x10;
  if (has(Flaw::kBufferChangesInFlight) && std::exchange(was_busy_, false)) output_.clear();
  if (message[0] == wire::kStart) return echo_sysex(message);
  const bool is_as_sysex = is_encoder_stuck_ && !wire::is_real_time(message[0]);
  queue(is_as_sysex ? wire::kCinSysex : wire::cin_of_message(message[0]), message);
  if (has(Flaw::kNoteInsideOutgoingSysex) && output_.size() > 17) {
    std::rotate(output_.begin() + 16, output_.end() - 1, output_.end());
  }
}

void EchoDevice::echo_sysex(const Message& message) {
  is_encoder_stuck_ = false;
  Bytes rest = message;
  for (; rest.size() > 3; rest = rest.subspan(3)) {
    const bool is_continuation = rest.size() != message.size();
    if (has(Flaw::kContinuationsDropped) && is_continuation) continue;
    queue(wire::kCinSysex, rest.first(3));
  }
  if (has(Flaw::kWrongEndingForSomeLengths) && message.size() % 48 == 1) return;
  if (has(Flaw::kF7InCin4ThenSecondEnd) && rest.size() == 3 && message.size() > 3) {
    queue(wire::kCinSysex, rest);
    rest = rest.last(1);
  }
  if (has(Flaw::kEndWithoutF7ThenLoneF7) && rest.size() == 3 && message.size() > 3) {
    queue(wire::kCinSysex + 2, rest.first(2));
    rest = rest.last(1);
  }
  queue(wire::kCinSysex + static_cast<int>(rest.size()), rest);
}

void EchoDevice::queue(int cin, Bytes bytes) {
  EventPacket packet = has(Flaw::kJunkInUnusedBytes) ? latest_queued_ : EventPacket{};
  const bool is_lost =
      has(Flaw::kCableNumberLost) && bytes[0] != wire::kStart && cin <= wire::kCinEnd3;
  packet.set(is_lost ? 0 : cable_, cin);
  std::copy(bytes.begin(), bytes.end(), packet.bytes.begin());
  if (output_.empty() && choices_.gives_up_output) read_at_ = now_;
  output_.push_back(latest_queued_ = packet);
}

}  // namespace sysexbench::testing
