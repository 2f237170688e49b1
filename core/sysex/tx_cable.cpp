#include "sysex/tx_cable.hpp"

#include <algorithm>

namespace sysex {

void TxCable::push_sysex(const Bytes& sysex) {
  Position tail = tail_;
  pack(sysex, [&](Packet packet) { queue_[tail++ % kQueuedPacketsPerCable] = packet; });
  tail_ = tail;
}

void TxCable::open_stream() {
  stream_ = {Progress::kWaiting, static_cast<std::uint8_t>(stream_.serial + 1)};
  stream_at_ = tail_;
  stream_length_ = 0;
}

void TxCable::lend(const Bytes& chunk) {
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
std::uint32_t TxCable::give_up(Progress outcome) {
  const std::uint32_t before = counters_.given_up;
  end_stream(outcome);
  if (inside_copied_sysex_) {
    while (!queue_[head_++ % kQueuedPacketsPerCable].ends_a_message()) {
    }
    inside_copied_sysex_ = false;
    ++counters_.given_up;
  }
  return counters_.given_up - before;
}

std::uint32_t TxCable::clear() {
  std::uint32_t messages = give_up(Progress::kReset);
  for (; head_ != tail_; ++head_) {
    const Packet packet = queue_[head_ % kQueuedPacketsPerCable];
    if (packet.ends_a_message()) ++messages;
    if (packet.byte(0) == kSysexStart) ++counters_.given_up;
  }
  return messages;
}

std::uint8_t* TxCable::drain_queue(Position position, std::uint8_t* to, const std::uint8_t* end) {
  std::size_t head = head_;
  const std::size_t stop =
      head + std::min<std::size_t>(static_cast<Position>(position - head),
                                   static_cast<std::size_t>(end - to) / kPacketSize);
  head_ = static_cast<Position>(stop);
  for (; head != stop; to += kPacketSize) leave(head++).store(to);
  return to;
}

std::uint8_t* TxCable::drain_stream(std::uint8_t* to, const std::uint8_t* end) {
  while (to != end && remaining_ != 0) {
    stream_.progress = Progress::kSending;
    if (carried_ == 0 && remaining_ > kPacketPayload) {
      // A word is loaded for three bytes, so one byte more than is taken has to remain.
      const std::size_t packets = std::min(static_cast<std::size_t>(end - to) / kPacketSize,
                                           (remaining_ - 1) / kPacketPayload);
      const std::uint32_t header = Packet(id_, Cin::kSysex, 0).word();
      const std::uint8_t* from = next_;
      const std::uint8_t* const stop = from + packets * kPacketPayload;
      do {
        detail::store_word(to, header | detail::load_word(from) << 8U);
        to += kPacketSize;
        from += kPacketPayload;
      } while (from != stop);
      next_ = stop;
      remaining_ -= packets * kPacketPayload;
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
