#include "sysex/transmitter.hpp"

#include <algorithm>
#include <utility>

namespace sysex {
namespace {

constexpr std::uint32_t kMillisPerSecond = 1000;
constexpr std::uint32_t kCreditPerPacket = kPacketPayload * kMillisPerSecond;
constexpr std::uint32_t kFasterThanTheBus = 2'000'000;  // bytes a second; keeps credit in 32 bits
constexpr std::uint32_t kBurstMillis = 10;  // lets a main loop that slow still reach the limit

}  // namespace

SendResult Transmitter::accept(Cable cable, const Outgoing& outgoing) {
  const std::size_t index = index_of(cable);
  SendResult result = index < cables_.size() ? outgoing.verdict() : SendResult::kInvalidCable;
  if (result == SendResult::kOk) {
    result = outgoing.is_borrowed() ? accept_borrowed(cables_[index], outgoing.bytes())
                                    : accept_copy(cables_[index], outgoing.bytes());
  }
  if (result == SendResult::kOk) {
    work_ |= 1U << index;
  } else if (result != SendResult::kBusy) {
    ++refused_;
  }
  return result;
}

SYSEX_TINY SendResult Transmitter::accept_copy(TxCable& cable, Bytes message) {
  const std::uint8_t status = message.front();
  if (is_real_time(status)) {
    if (real_time_count_ == real_time_.size()) return no_room();
    real_time_[real_time_count_++] = {cable.id_, status, cable.tail_};
    return SendResult::kOk;
  }
  const bool is_sysex = status == kSysexStart;
  if (is_sysex && (message.size() > kMaxCopiedSysex || exceeds_cap(message.size())))
    return SendResult::kOverflow;
  if (message.size() > (kQueuedPacketsPerCable - cable.queued_packets()) * kPacketPayload)
    return no_room();
  if (is_sysex) {
    cable.push_sysex(message);
  } else {
    cable.push(Packet::of(cable.id_, cin_for(status), message));
  }
  return SendResult::kOk;
}

SYSEX_TINY SendResult Transmitter::accept_borrowed(TxCable& cable, Bytes chunk) {
  const Progress progress = cable.stream_.progress;
  if (chunk.front() == kSysexStart) {
    if (exceeds_cap(chunk.size())) return SendResult::kOverflow;
    if (stalled_ || is_under_way(progress)) return no_room();
    cable.open_stream();
  } else {
    if (progress == Progress::kTimedOut) return SendResult::kTimeout;
    if (progress == Progress::kReset) return SendResult::kReset;
    if (!is_under_way(progress)) return SendResult::kNoF0;
    if (is_reading(progress)) return SendResult::kBusy;
    if (exceeds_cap(cable.stream_length_ + chunk.size())) return SendResult::kOverflow;
  }
  cable.lend(chunk);
  return SendResult::kOk;
}

void Transmitter::abort(Cable cable) {
  if (index_of(cable) >= cables_.size()) return;
  cables_[index_of(cable)].end_stream(Progress::kAborted);
}

void Transmitter::abort_readers_of(const Bytes& memory) {
  for (TxCable& cable : cables_) {
    if (cable.is_reading_from(memory)) cable.end_stream(Progress::kAborted);
  }
}

StreamStatus Transmitter::stream(Cable cable) const {
  return index_of(cable) < cables_.size() ? cables_[index_of(cable)].stream_ : StreamStatus{};
}

// Returns its size.
std::size_t Transmitter::build(Ticks now) {
  std::uint8_t* const begin = transfer_.data();
  const bool is_limited = config_.bytes_per_second != 0;
  const std::uint8_t* const end =
      begin + (is_limited ? packets_allowed(now) * kPacketSize : kTransferSize);
  std::uint8_t* const to = build_real_time(begin, end);
  const auto size = static_cast<std::size_t>(build_in_turns(to, end) - begin);
  if (is_limited)
    credit_ -= std::min(credit_, static_cast<std::uint32_t>(size / kPacketSize) * kCreditPerPacket);
  return size;
}

// Real-time is exempt from the rate limit.
SYSEX_TINY std::size_t Transmitter::packets_allowed(Ticks now) {
  const std::uint32_t rate = std::min(config_.bytes_per_second, kFasterThanTheBus);
  const std::uint32_t most = kPacketsPerTransfer * kCreditPerPacket + rate * kBurstMillis;
  credit_ = std::min(credit_ + std::min(now - credited_at_, kMillisPerSecond) * rate, most);
  credited_at_ = now;
  return std::clamp<std::size_t>(credit_ / kCreditPerPacket, real_time_count_, kPacketsPerTransfer);
}

// Every waiting real-time byte goes into this transfer. As far as there is room, what was sent
// before it on its cable stays before it: Continue must not pass Song Position.
SYSEX_TINY std::uint8_t* Transmitter::build_real_time(std::uint8_t* to, const std::uint8_t* end) {
  std::size_t spare = static_cast<std::size_t>(end - to) / kPacketSize - real_time_count_;
  for (const RealTime& entry : std::span(real_time_).first(real_time_count_)) {
    TxCable& cable = cables_[index_of(entry.cable)];
    for (; spare != 0 && cable.has_packet_before(entry.position); --spare) to = cable.drain_one(to);
    Packet(entry.cable, Cin::kSingleByte, entry.status).store(to);
    to += kPacketSize;
  }
  real_time_count_ = 0;
  return to;
}

SYSEX_TINY std::uint8_t* Transmitter::build_in_turns(std::uint8_t* to, const std::uint8_t* end) {
  // This runs under the lock, so it stops after what takes long: much real-time, or a borrowed
  // SysEx.
  const std::uint8_t* const begin = transfer_.data();
  bool has_taken_long = to > begin + kTransferSize / 4;
  for (std::uint32_t unvisited = work_ & ~kTerminator; unvisited != 0 && to != end;) {
    const std::size_t index = next_in_turn(unvisited);
    TxCable& cable = cables_[index];
    turn_ = static_cast<std::uint8_t>(index + 1);
    unvisited &= ~(1U << index);
    has_taken_long |= cable.borrowed_bytes() != 0;
    to = cable.drain(to, end);
    if (cable.is_empty()) work_ &= ~(1U << index);
    if (has_taken_long && to != begin) break;
  }
  return to;
}

void Transmitter::give_up() {
  stalled_ = true;
  for (TxCable& cable : cables_) unread_ += cable.give_up(Progress::kTimedOut);
}

void Transmitter::reset() {
  while (reset_some()) {
  }
}

bool Transmitter::reset_some() {
  unread_ += std::exchange(real_time_count_, 0);
  for (TxCable& cable : cables_) {
    if (cable.queued_packets() == 0 && !is_under_way(cable.stream_.progress)) continue;
    unread_ += cable.clear();
    return true;
  }
  for (std::size_t at = 0; at + 1 < in_flight_; at += kPacketSize) {
    if (Packet::load(&transfer_[at]).ends_a_message()) ++unread_;
  }
  on_transfer_complete();
  work_ = 0;
  return false;
}

}  // namespace sysex
