#include "conformance/testing/echo_device.hpp"

namespace sysexbench::testing {

namespace wire = conformance::wire;

void EchoDevice::parse(Bytes transfer) {
  if (choices_.drops_short_transfers && transfer.size() % 4 != 0) return;
  std::vector<EventPacket> packets;
  wire::visit_packets(transfer, [&](const EventPacket& packet) {
    if (has(Flaw::kPaddingLosesMessageBefore) && packet == EventPacket{} && !packets.empty()) {
      packets.pop_back();
    }
    packets.push_back(packet);
  });
  const bool is_repeat =
      std::exchange(latest_transfer_, to_vector(transfer)) == to_vector(transfer);
  if (has(Flaw::kRepeatedTransferTakenForRetry) && is_repeat && packets.size() == 16) return;
  if (has(Flaw::kEndAfterClockInLastSlotLost) && packets.size() == 16 &&
      wire::is_real_time(packets[14].bytes[0]) && packets[15].bytes[0] == wire::kEnd) {
    packets.pop_back();
  }
  for (const EventPacket& packet : packets) parse(packet);
  if (has(Flaw::kAssumesMessagePerTransfer) && transfer.size() < wire::kFullTransfer) {
    for (Parser& state : parsers_) state.sysex.clear();
  }
}

void EchoDevice::parse(const EventPacket& packet) {
  if (choices_.forwards_packets) return output_.push_back(packet);
  cable_ = choices_.takes_any_cable_for_the_first ? 0 : packet.cable();
  if (cable_ >= choices_.declaration.cables) return;
  const int cin = packet.cin();
  const std::uint8_t first = packet.bytes[0];
  if (has(Flaw::kOnePacketMessageLost) && first == wire::kStart && cin > wire::kCinSysex &&
      cin <= wire::kCinEnd3)
    return;
  if (has(Flaw::kSingleByteDataDropped) && cin == wire::kCinSingle && wire::is_data(first) &&
      !parser().sysex.empty())
    return;
  if (has(Flaw::kTuneRequestTakenForSysex) && cin == wire::kCinEnd1 && first == 0xF6) return;
  if (has(Flaw::kZeroDataTakenForPadding) && packet.bytes == EventPacket{}.bytes) return;
  if (has(Flaw::kDeafAfterStrayF0) && cin >= 8 && cin < wire::kCinSingle && !parser().sysex.empty())
    return;

  if (!choices_.checks_timeout_on_ticks_only) expire(parser(), now_);
  for (const std::uint8_t byte : packet.content()) take_byte(byte, cin);
}

void EchoDevice::take_byte(std::uint8_t byte, int cin) {
  Parser& state = parser();
  if (wire::is_real_time(byte)) {
    if (has(cin == wire::kCinEnd1 ? Flaw::kClockInCin5BreaksSysex : Flaw::kClockBreaksSysex))
      state.sysex.clear();
    if (has(Flaw::kClockRefreshesTimer)) state.latest_byte_at = now_;
    for (Parser& other : parsers_) {
      if (has(Flaw::kSystemResetClearsOtherCables) && byte == 0xFF && &other != &state)
        other.sysex.clear();
    }
    if (!(choices_.ignores_undefined_real_time && wire::is_undefined(byte))) echo({byte});
  } else if (!wire::is_data(byte)) {
    take_status(byte, cin);
  } else if (!state.sysex.empty() &&
             (cin >= wire::kCinSysex && (cin <= wire::kCinEnd3 || cin == wire::kCinSingle))) {
    take_sysex_byte(byte);
  } else if (!state.running.empty()) {
    state.running.push_back(byte);
    if (state.running.size() < wire::size_of_message(state.running[0])) return;
    echo(state.running);
    state.running.resize(wire::is_channel_status(state.running[0]) ? 1 : 0);
  }
}

void EchoDevice::take_status(std::uint8_t status, int cin) {
  Parser& state = parser();
  state.running.clear();
  if (status == wire::kStart) {
    if (has(Flaw::kSecondF0Appended) && !state.sysex.empty()) return;
    if (has(Flaw::kSecondF0KeptInside)) return take_sysex_byte(status);
    if (has(Flaw::kRestartOnHighCableLeaksRoom) && cable_ >= 2 && !state.sysex.empty())
      state.room_lost = 1;
    state.sysex.clear();
    return take_sysex_byte(status);
  }
  if (!state.sysex.empty() &&
      (status == wire::kEnd || choices_.interrupted == Choices::Interrupted::kClosed)) {
    end_sysex();
  }
  if (choices_.interrupted != Choices::Interrupted::kGoesOn || cin == wire::kCinSingle)
    state.sysex.clear();
  if (wire::size_of_message(status) == 1) echo({status});
  if (wire::size_of_message(status) > 1) state.running = {status};
}

void EchoDevice::end_sysex() {
  const Declaration& declared = choices_.declaration;
  Message message = std::exchange(parser().sysex, {});
  if (has(Flaw::kCutMessageShownAsWhole))
    message.resize(std::min(message.size(), declared.max_sysex - 1));
  message.push_back(wire::kEnd);
  if (has(Flaw::kEvery256thSysexLost) && ++sysex_count_ == 0) return;
  if (has(Flaw::kMakerZeroNeedsFourBytes) && message[1] == 0 && message.size() < 5) return;
  Message& neighbour = parsers_[(cable_ + 1) % parsers_.size()].sysex;
  if (has(Flaw::kFullMessageSpoilsNextCable) && message.size() == declared.max_sysex)
    neighbour.clear();
  if (declared.carries(message.size() + parser().room_lost)) echo(message);
}

void EchoDevice::take_sysex_byte(std::uint8_t byte) {
  parser().sysex.push_back(byte);
  parser().latest_byte_at = now_;
}

void EchoDevice::expire(Parser& state, Duration now) const {
  const Millis timeout = choices_.declaration.timeout;
  if (timeout == Millis{} || has(Flaw::kWaitsForEver)) return;
  const Duration gap = now - state.latest_byte_at;
  if (has(Flaw::kTimerMissesItsWrap) &&
      state.latest_byte_at / Millis{0x10000} != now / Millis{0x10000})
    return;
  if (gap > timeout) state.sysex.clear();
}

}  // namespace sysexbench::testing
