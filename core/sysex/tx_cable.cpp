#include "sysex/tx_cable.hpp"

#include <algorithm>

namespace sysex {

void TxCable::push_sysex(Bytes sysex) {
  for (; sysex.size() > kPacketPayload; sysex = sysex.subspan(kPacketPayload)) {
    push(Packet(id_, Cin::kSysex, detail::load_word(sysex.data())));
  }
  push(Packet::of(id_, end_cin(sysex.size()), sysex));
}

void TxCable::open_stream() {
  stream_ = {Progress::kWaiting, static_cast<std::uint8_t>(stream_.serial + 1)};
  stream_at_ = tail_;
  stream_length_ = 0;
}

void TxCable::lend(Bytes chunk) {
  next_ = chunk.data();
  remaining_ = chunk.size();
  stream_length_ += static_cast<std::uint32_t>(chunk.size());
  if (stream_.progress == Progress::kWantsChunk) stream_.progress = Progress::kSending;
}

void TxCable::end_stream(Progress outcome) {
  if (!is_under_way(stream_.progress)) return;
  ++(outcome == Progress::kSent ? counters_.sysex : counters_.given_up);
  stream_.progress = outcome;
  remaining_ = 0;
  carry_ = 0;
  carried_ = 0;
}

// Abandons whatever is half sent. Whole messages in the queue can still leave later.
void TxCable::give_up(Progress outcome) {
  end_stream(outcome);
  if (!inside_copied_sysex_) return;
  while (queue_[head_++ % kQueuedPacketsPerCable].cin() == Cin::kSysex) {
  }
  inside_copied_sysex_ = false;
  ++counters_.given_up;
}

void TxCable::clear() {
  give_up(Progress::kReset);
  for (; head_ != tail_; ++head_) {
    if (queue_[head_ % kQueuedPacketsPerCable].byte(0) == kSysexStart) ++counters_.given_up;
  }
}

std::uint8_t* TxCable::drain(std::uint8_t* to, const std::uint8_t* end) {
  if (is_under_way(stream_.progress)) {
    if (head_ != stream_at_) to = drain_queue(stream_at_, to, end);
    to = drain_stream(to, end);
    if (is_under_way(stream_.progress)) return to;
  }
  return head_ == tail_ ? to : drain_queue(tail_, to, end);
}

// Only what was queued before `position`, and nothing that stands behind a borrowed SysEx.
std::uint8_t* TxCable::drain_before(Position position, std::uint8_t* to, const std::uint8_t* end) {
  const auto ahead = static_cast<Position>(position - head_);
  if (is_under_way(stream_.progress) && static_cast<Position>(stream_at_ - head_) < ahead) {
    position = stream_at_;
  }
  return drain_queue(position, to, end);
}

std::uint8_t* TxCable::drain_queue(Position position, std::uint8_t* to, const std::uint8_t* end) {
  for (; head_ != position && to != end; to += kPacketSize) {
    const Packet packet = queue_[head_++ % kQueuedPacketsPerCable];
    packet.store(to);
    inside_copied_sysex_ = packet.cin() == Cin::kSysex;
    if (!inside_copied_sysex_ && is_sysex_cin(packet.cin()) && packet.byte(0) != kTuneRequest) {
      ++counters_.sysex;
    }
  }
  return to;
}

SYSEX_INLINE std::uint8_t* TxCable::drain_stream(std::uint8_t* to, const std::uint8_t* end) {
  while (to != end && remaining_ != 0) {
    stream_.progress = Progress::kSending;
    if (carried_ == 0 && remaining_ > kPacketPayload) {
      const std::size_t packets = std::min(static_cast<std::size_t>(end - to) / kPacketSize,
                                           (remaining_ - 1) / kPacketPayload);
      const std::uint32_t header = Packet(id_, Cin::kSysex, 0).word();
      for (const std::uint8_t* from = take_run(packets); from != next_; from += kPacketPayload) {
        detail::store_word(to, header | detail::load_word(from) << 8U);
        to += kPacketSize;
      }
      continue;
    }
    const std::uint8_t byte = *next_++;
    carry_ |= std::uint32_t{byte} << (8U * carried_++);
    if (--remaining_ == 0) stream_.progress = Progress::kWantsChunk;
    if (byte == kSysexEnd) {
      Packet(id_, end_cin(carried_), carry_).store(to);
      end_stream(Progress::kSent);
      return to + kPacketSize;
    }
    if (carried_ == kPacketPayload) {
      Packet(id_, Cin::kSysex, carry_).store(to);
      to += kPacketSize;
      carry_ = 0;
      carried_ = 0;
    }
  }
  return to;
}

}  // namespace sysex
