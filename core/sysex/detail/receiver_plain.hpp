// Internal. The receiver: short cuts for plain packets on a cable that expects them. They do what
// examine() would do.
#pragma once

#include "sysex/receiver.hpp"

namespace sysex {

template <typename Sink, typename Observer>
template <typename ShortCut>
SYSEX_INLINE const std::uint8_t* Receiver<Sink, Observer>::receive_plain_messages(
    const std::uint8_t* at, const std::uint8_t* end, ShortCut& short_cut) {
  do {
    const Packet packet = Packet::load(at);
    if (!packet.is_plain_message() || !short_cut.is_open_to(packet.cable())) break;
    RxCable& cable = cables_[index_of(packet.cable())];
    if (!cable.is_between_messages() || !short_cut.try_deliver(packet)) break;
    observer_.on_packet(packet);
    ++cable.counters_.messages;
    at += kPacketSize;
  } while (at != end);
  return at;
}

template <typename Sink, typename Observer>
SYSEX_APART const std::uint8_t* Receiver<Sink, Observer>::receive_plain_sysex(
    const std::uint8_t* at, const std::uint8_t* end, Ticks now) {
  return take_plain_sysex(at, end, now);
}

template <typename Sink, typename Observer>
SYSEX_INLINE const std::uint8_t* Receiver<Sink, Observer>::take_plain_sysex(const std::uint8_t* at,
                                                                            const std::uint8_t* end,
                                                                            Ticks now) {
  Packet packet = Packet::load(at);
  // Each change of cable costs as much as several packets.
  constexpr int kMostRuns = 8;
  for (int runs = 0; runs < kMostRuns && index_of(packet.cable()) < cable_count_; ++runs) {
    RxCable& cable = cables_[index_of(packet.cable())];
    if (cable.length_ + detail::kWordSize > max_sysex_) break;
    if (packet.is_plain_start() && cable.is_between_messages()) {
      observer_.on_packet(packet);
      enter(cable, Mode::kBuffering);
    } else if (!packet.is_plain_continuation() || !cable.is_open() || is_overdue(cable, now)) {
      break;
    }
    cable.latest_byte_at_ = now;

    // A store writes a fourth byte, which the next one overwrites; it too has to fit.
    const std::uint32_t shape = packet.word() & 0xFFU;
    std::uint8_t* const buffer = buffer_of(cable);
    const std::uint8_t* const last = buffer + max_sysex_ - detail::kWordSize;
    std::uint8_t* to = buffer + cable.length_;
    do {
      detail::store_word(to, packet.payload());
      to += kPacketPayload;
      at += kPacketSize;
      if (at == end) break;
      packet = Packet::load(at);
    } while (packet.shape() == shape && to <= last);
    cable.length_ = static_cast<std::uint32_t>(to - buffer);
    if (at == end) break;

    // Handing a SysEx over takes time in proportion to its length.
    constexpr std::size_t kBrief = 12;
    if (detail::kIsForSpeed && packet.is_plain_end() && packet.cable() == cable.id_ &&
        cable.length_ <= kBrief && to <= last && sink_->has_room(cable.length_ + kPacketPayload)) {
      observer_.on_packet(packet);
      detail::store_word(to, packet.payload());
      cable.length_ += static_cast<std::uint32_t>(packet.size());
      complete(cable);
      return at + kPacketSize;
    }
  }
  return at;
}

}  // namespace sysex
