// Internal. The receiver: what each kind of packet means.
#pragma once

#include "sysex/receiver.hpp"

namespace sysex {

template <typename Sink, typename Observer>
std::size_t Receiver<Sink, Observer>::receive(Bytes transfer, Ticks now) {
  const std::uint8_t* at = transfer.data();
  const std::uint8_t* const end = at + (transfer.size() - transfer.size() % kPacketSize);
  while (at != end) {
    const std::uint8_t* const next = receive_some(at, end, now);
    if (next == at) return static_cast<std::size_t>(at - transfer.data());
    at = next;
  }
  report_left_over({end, transfer.size() % kPacketSize});
  return transfer.size();
}

template <typename Sink, typename Observer>
bool Receiver<Sink, Observer>::receive(Packet packet, Ticks now) {
  std::array<std::uint8_t, kPacketSize> bytes{};
  packet.store(bytes.data());
  return receive_some(bytes.data(), bytes.data() + bytes.size(), now) != bytes.data();
}

template <typename Sink, typename Observer>
SYSEX_INLINE const std::uint8_t* Receiver<Sink, Observer>::receive_some(const std::uint8_t* at,
                                                                        const std::uint8_t* end,
                                                                        Ticks now) {
  const Packet packet = Packet::load(at);
  const bool may_be_plain =
      !detail::kIsForSpeed || packet.is_plain_start() || packet.is_plain_continuation();
  const std::uint8_t* const next = may_be_plain ? receive_plain_sysex(at, end, now) : at;
  return next == at && examine(packet, now) ? at + kPacketSize : next;
}

template <typename Sink, typename Observer>
SYSEX_APART bool Receiver<Sink, Observer>::examine(Packet packet, Ticks now) {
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

  const std::uint8_t first = packet.byte(0);
  const bool is_single = packet.cin() == Cin::kSingleByte;
  bool well_formed = true;
  // CIN 5 also carries Tune Request, and real-time from Windows.
  const bool is_lone_status = packet.size() == 1 && (is_real_time(first) || first == kTuneRequest);
  if (is_lone_status || (!is_single && !is_sysex_cin(packet.cin()))) {
    well_formed = take_short_packet(cable, packet);
  } else if (is_single && (is_data(first) ? cable.running_.active()
                                          : first != kSysexStart && first != kSysexEnd)) {
    take_running_byte(cable, first);
  } else {
    well_formed = take_sysex_bytes(
        cable, packet, is_single ? first == kSysexEnd : packet.cin() != Cin::kSysex, now);
  }
  if (well_formed && packet.has_dirty_padding()) report(cable, Finding::kDirtyPadding);
  return true;
}

template <typename Sink, typename Observer>
bool Receiver<Sink, Observer>::take_sysex_bytes(RxCable& cable, Packet packet, bool is_end_packet,
                                                Ticks now) {
  const std::size_t size = packet.size();
  std::uint32_t bytes = packet.payload();
  std::size_t i = 0;
  for (; i < size; ++i, bytes >>= 8U) {
    if (packet.cin() != Cin::kSingleByte) observer_.on_byte(i);
    const auto byte = static_cast<std::uint8_t>(bytes);
    if (is_real_time(byte)) {
      deliver_short(cable, byte, 1);
    } else if (byte == kSysexStart) {
      begin(cable, now);
    } else if (is_data(byte) || byte == kSysexEnd) {
      const bool is_in_place = is_end_packet && i + 1 == size;
      if (byte == kSysexEnd && !is_in_place && cable.is_open())
        report(cable, Finding::kCinMismatch);
      take_sysex_byte(cable, byte, now);
      if (byte == kSysexEnd) return is_in_place;
    } else {
      break;
    }
  }

  // A status has cut the packet short, or an end packet has held no F7.
  const bool has_status = i != size;
  if (!has_status && (!is_end_packet || !cable.is_open_or_discarding())) return true;
  if (cable.is_open()) {
    drop(cable, has_status ? Finding::kInterrupted : Finding::kNoEnd,
         has_status ? Mode::kDiscarding : Mode::kIdle);
  } else if (!cable.is_open_or_discarding()) {
    report(cable, Finding::kBadMessage);
  }
  if (is_end_packet && cable.is_open_or_discarding()) enter(cable, Mode::kIdle);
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
  const bool agrees = packet.size() == 1 || cin_for(status) == packet.cin();
  if (!agrees) report(cable, Finding::kCinMismatch);

  if (!is_real_time(status)) {
    end_running_status(cable);
    if (cable.mode_ == Mode::kStray) {
      enter(cable, Mode::kIdle);
    } else if (cable.is_open() && !sysex_survives_interruption_) {
      drop(cable, Finding::kInterrupted, Mode::kDiscarding);
    }
  }
  deliver_short(cable, message, size);
  return agrees;
}

// A byte in CIN F of a message that has data bytes.
template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::take_running_byte(RxCable& cable, std::uint8_t byte) {
  if (is_data(byte)) {
    const std::uint32_t message = cable.running_.take(byte);
    if (message != 0)
      deliver_short(cable, message, short_message_size(static_cast<std::uint8_t>(message)));
    return;
  }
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

}  // namespace sysex
