#include "sysex/transmitter.hpp"

#include <new>

#include <algorithm>

namespace sysex {
namespace {

constexpr std::uint32_t kMillisPerSecond = 1000;
constexpr std::uint32_t kCreditPerPacket = kPacketPayload * kMillisPerSecond;
constexpr std::uint32_t kFasterThanTheBus = 2'000'000;  // bytes a second; keeps credit in 32 bits
constexpr std::uint32_t kBurstMillis = 10;  // lets a main loop that slow still reach the limit

}  // namespace

Transmitter::Transmitter(const TransmitterConfig& config, std::span<TxCable> cables)
    : cables_(cables.first(std::min(cables.size(), kMaxCables))), config_(config) {
  for (std::size_t i = 0; i < cables_.size(); ++i) {
    new (&cables_[i]) TxCable();  // an assignment would go by way of a copy on the stack
    cables_[i].id_ = cable_at(i);
  }
}

SendResult Transmitter::accept(Cable cable, const Outgoing& outgoing) {
  const std::size_t index = index_of(cable);
  SendResult result = index < cables_.size() ? outgoing.verdict() : SendResult::kInvalidCable;
  if (result == SendResult::kOk) {
    result = outgoing.is_borrowed() ? accept_borrowed(cables_[index], outgoing.bytes())
                                    : accept_copy(cables_[index], outgoing.bytes());
  }
  if (result == SendResult::kOk) {
    waiting_cables_ |= 1U << index;
  } else if (result != SendResult::kBusy) {
    ++refused_;
  }
  return result;
}

SYSEX_INLINE SendResult Transmitter::accept_copy(TxCable& cable, Bytes message) {
  const std::uint8_t status = message.front();
  if (is_real_time(status)) {
    if (real_time_count_ == real_time_.size()) return no_room();
    real_time_[real_time_count_++] = {cable.id_, status, cable.tail_};
  } else if (status == kSysexStart) {
    if (message.size() > kMaxCopiedSysex || exceeds_cap(message.size())) {
      return SendResult::kOverflow;
    }
    if (!cable.has_room_for((message.size() + 2) / kPacketPayload)) return no_room();
    cable.push_sysex(message);
  } else {
    if (!cable.has_room_for(1)) return no_room();
    cable.push(Packet::of(cable.id_, cin_for(status), message));
  }
  return SendResult::kOk;
}

SYSEX_INLINE SendResult Transmitter::accept_borrowed(TxCable& cable, Bytes chunk) {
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

StreamStatus Transmitter::stream(Cable cable) const {
  return index_of(cable) < cables_.size() ? cables_[index_of(cable)].stream_ : StreamStatus{};
}

// Returns its size.
std::size_t Transmitter::build(Ticks now) {
  // The fast path: the cable whose turn it is fills the transfer from the middle of a long SysEx.
  if ((real_time_count_ | config_.bytes_per_second) == 0 && waiting_cables_ != 0) {
    const std::size_t index = next_in_turn(waiting_cables_);
    if (cables_[index].fill_transfer(transfer_.data())) {
      turn_ = static_cast<std::uint8_t>(index + 1);
      return kTransferSize;
    }
  }
  return build_mixed(now);
}

std::size_t Transmitter::build_mixed(Ticks now) {
  std::uint8_t* const begin = transfer_.data();
  const std::uint8_t* end = begin + kTransferSize;
  if (config_.bytes_per_second != 0) end = begin + packets_allowed(now) * kPacketSize;
  const auto size =
      static_cast<std::size_t>(build_in_turns(build_real_time(begin, end), end) - begin);
  credit_ -= std::min(credit_, static_cast<std::uint32_t>(size / kPacketSize) * kCreditPerPacket);
  return size;
}

// Real-time is exempt from the rate limit.
SYSEX_INLINE std::size_t Transmitter::packets_allowed(Ticks now) {
  const std::uint32_t rate = std::min(config_.bytes_per_second, kFasterThanTheBus);
  const std::uint32_t most = kPacketsPerTransfer * kCreditPerPacket + rate * kBurstMillis;
  credit_ = std::min(credit_ + std::min(now - credited_at_, kMillisPerSecond) * rate, most);
  credited_at_ = now;
  return std::clamp<std::size_t>(credit_ / kCreditPerPacket, real_time_count_, kPacketsPerTransfer);
}

// Every waiting real-time byte goes into this transfer. As far as there is room, what was sent
// before it on its cable stays before it: Continue must not pass Song Position.
SYSEX_INLINE std::uint8_t* Transmitter::build_real_time(std::uint8_t* to, const std::uint8_t* end) {
  for (std::size_t i = 0; i < real_time_count_; ++i) {
    const RealTime& entry = real_time_[i];
    const std::uint8_t* const unreserved_end = end - (real_time_count_ - i) * kPacketSize;
    to = cables_[index_of(entry.cable)].drain_before(entry.position, to, unreserved_end);
    Packet(entry.cable, Cin::kSingleByte, entry.status).store(to);
    to += kPacketSize;
  }
  real_time_count_ = 0;
  return to;
}

SYSEX_INLINE std::uint8_t* Transmitter::build_in_turns(std::uint8_t* to, const std::uint8_t* end) {
  for (std::uint32_t unvisited = waiting_cables_; unvisited != 0 && to != end;) {
    const std::size_t index = next_in_turn(unvisited);
    turn_ = static_cast<std::uint8_t>(index + 1);
    unvisited &= ~(1U << index);
    to = cables_[index].drain(to, end);
    if (cables_[index].is_empty()) waiting_cables_ &= ~(1U << index);
  }
  return to;
}

bool Transmitter::poll(Ticks now) {
  if (!busy_ || stalled_ || config_.timeout == 0 || now - busy_since_ <= config_.timeout) {
    return false;
  }
  stalled_ = true;
  for (TxCable& cable : cables_) cable.give_up(Progress::kTimedOut);
  return true;
}

void Transmitter::reset() {
  for (TxCable& cable : cables_) cable.clear();
  on_transfer_complete();
  needs_terminator_ = false;
  real_time_count_ = 0;
  waiting_cables_ = 0;
}

}  // namespace sysex
