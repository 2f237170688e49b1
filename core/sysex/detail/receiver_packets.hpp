// Internal. The receiver's first half: what each kind of packet means.
#pragma once

#include "sysex/receiver.hpp"

namespace sysex {

template <typename Sink, typename Observer>
std::size_t Receiver<Sink, Observer>::receive(Bytes transfer, Ticks now) {
  const std::uint8_t* at = transfer.data();
  const std::uint8_t* const end = at + (transfer.size() - transfer.size() % kPacketSize);
  while (at != end) {
    if (Packet::load(at).is_plain_continuation()) {
      at = append_run(at, end, now);
      if (at == end) break;
    }
    if (!receive(Packet::load(at), now)) return static_cast<std::size_t>(at - transfer.data());
    at += kPacketSize;
  }
  if (transfer.size() % kPacketSize != 0) {
    ++short_transfers_;
    observer_.on_finding(cable_at(*end >> 4U), Finding::kShortTransfer, {});
  }
  return transfer.size();
}

// The fast path. Stores the run of plain SysEx data at `at`, and returns the first packet that
// needs a closer look.
template <typename Sink, typename Observer>
const std::uint8_t* Receiver<Sink, Observer>::append_run(const std::uint8_t* at,
                                                         const std::uint8_t* end, Ticks now) {
  Packet packet = Packet::load(at);
  if (index_of(packet.cable()) >= cable_count_) return at;
  RxCable& cable = cables_[index_of(packet.cable())];
  if (!cable.is_open() || is_overdue(cable, now)) return at;

  const std::uint32_t shape = packet.shape();
  std::uint8_t* const buffer = buffer_of(cable);
  const std::uint32_t limit = max_sysex_;
  std::uint32_t length = cable.length_;
  // Each store writes a fourth byte, which the next one overwrites; it too has to fit.
  while (length + detail::kWordSize <= limit) {
    detail::store_word(buffer + length, packet.payload());
    length += kPacketPayload;
    at += kPacketSize;
    if (at == end) break;
    packet = Packet::load(at);
    if (packet.shape() != shape) break;
  }
  cable.length_ = length;
  cable.latest_byte_at_ = now;
  return at;
}

template <typename Sink, typename Observer>
bool Receiver<Sink, Observer>::receive(Packet packet, Ticks now) {
  if (packet.is_filler()) return true;
  observer_.on_packet(packet);
  if (index_of(packet.cable()) >= cable_count_) {
    ++bad_cables_;
    observer_.on_finding(packet.cable(), Finding::kBadCable, {});
    return true;
  }
  RxCable& cable = cables_[index_of(packet.cable())];
  if (packet.size() == 0) {
    report(cable, Finding::kReservedCin);
    return true;
  }
  if (!sink_->has_room(cable.length_ + kPacketPayload)) return false;

  expire(cable, now);
  bool well_formed = true;
  if (packet.cin() == Cin::kSingleByte) {
    take_single_byte(cable, packet.byte(0), now);
  } else if (is_sysex_cin(packet.cin())) {
    well_formed = take_sysex_packet(cable, packet, now);
  } else {
    well_formed = take_short_packet(cable, packet);
  }
  if (well_formed && packet.has_dirty_padding()) report(cable, Finding::kDirtyPadding);
  return true;
}

template <typename Sink, typename Observer>
bool Receiver<Sink, Observer>::take_sysex_packet(RxCable& cable, Packet packet, Ticks now) {
  // CIN 5 also carries Tune Request, and real-time from Windows.
  if (packet.cin() == Cin::kEnd1 && short_message_size(packet.byte(0)) == 1) {
    take_message(cable, packet.byte(0), 1);
    return true;
  }
  const bool is_end_packet = packet.cin() != Cin::kSysex;
  const std::size_t size = packet.size();
  for (std::size_t i = 0; i < size; ++i) {
    observer_.on_byte(i);
    const std::uint8_t byte = packet.byte(i);
    if (is_data(byte)) {
      take_data(cable, byte, now);
    } else if (byte == kSysexStart) {
      begin(cable, now);
    } else if (is_real_time(byte)) {
      deliver_short(cable, byte, 1);
    } else if (byte != kSysexEnd) {
      if (cable.is_open()) {
        drop(cable, Finding::kInterrupted, Mode::kDiscarding);
      } else if (!cable.is_open_or_discarding()) {
        report(cable, Finding::kBadMessage);
      }
      if (is_end_packet && cable.is_open_or_discarding()) enter(cable, Mode::kIdle);
      return false;
    } else {
      const bool is_in_place = is_end_packet && i + 1 == size;
      if (!is_in_place && cable.is_open()) report(cable, Finding::kCinMismatch);
      take_end(cable, now);
      return is_in_place;
    }
  }
  if (!is_end_packet || !cable.is_open_or_discarding()) return true;
  if (cable.is_open()) {
    drop(cable, Finding::kNoEnd, Mode::kIdle);
  } else {
    enter(cable, Mode::kIdle);
  }
  return false;
}

template <typename Sink, typename Observer>
bool Receiver<Sink, Observer>::take_short_packet(RxCable& cable, Packet packet) {
  const std::uint8_t status = packet.byte(0);
  const std::size_t size = short_message_size(status);
  if (size == 0 || size > packet.size()) {
    report(cable, is_data(status) ? Finding::kBadMessage : Finding::kCinMismatch);
    return false;
  }
  const std::uint32_t message = packet.payload() & ~(~0U << (8 * size));
  constexpr std::uint32_t kOperandTopBits = 0x808000;
  if ((message & kOperandTopBits) != 0) {
    report(cable, Finding::kBadMessage);
    return false;
  }
  const bool agrees = cin_for(status) == packet.cin();
  if (!agrees) report(cable, Finding::kCinMismatch);
  take_message(cable, message, size);
  return agrees;
}

template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::take_single_byte(RxCable& cable, std::uint8_t byte, Ticks now) {
  if (is_data(byte)) {
    if (!cable.running_.active()) {
      take_data(cable, byte, now);
    } else if (const std::uint32_t message = cable.running_.take(byte); message != 0) {
      deliver_short(cable, message, short_message_size(static_cast<std::uint8_t>(message)));
    }
  } else if (byte == kSysexStart) {
    begin(cable, now);
  } else if (byte == kSysexEnd) {
    take_end(cable, now);
  } else if (short_message_size(byte) == 1) {
    take_message(cable, byte, 1);
  } else {
    // No SysEx survives this: its bytes could not be told from the new message's.
    const bool was_open = cable.is_open();
    if (was_open) drop(cable, Finding::kInterrupted, Mode::kDiscarding);
    end_running_status(cable);
    if (short_message_size(byte) != 0) {
      cable.running_.begin(byte);
    } else if (!was_open) {
      report(cable, Finding::kBadMessage);
    }
  }
}

}  // namespace sysex
