#include "conformance/traits/packet_rewriter.hpp"

#include <utility>

namespace sysexbench::conformance {
namespace {

using wire::EventPacket;

constexpr std::array<std::uint8_t, 3> kPlainNote{0x90, 0x01, 0x01};
constexpr int kCinNoteOn = 0x9;
constexpr std::uint8_t kClock = 0xF8;

Trait kind_of_message(std::uint8_t status) {
  using enum Trait;
  switch (status) {
    case 0xF1: return kQuarterFrame;
    case 0xF2: return kSongPosition;
    case 0xF3: return kSongSelect;
    case 0xF6: return kTuneRequest;
    default: break;
  }
  if (wire::size_of_message(status) == 2) return kTwoByteMessage;
  return status / 16 == kCinNoteOn ? kNote : kOtherChannelMessage;
}

Trait ending_of(std::size_t bytes) {
  return bytes == 1 ? Trait::kEndsInCin5 : bytes == 2 ? Trait::kEndsInCin6 : Trait::kEndsInCin7;
}

}  // namespace

EventPacket PacketRewriter::make(int cin, std::array<std::uint8_t, 3> bytes) const {
  EventPacket packet{.bytes = bytes};
  packet.set(cable_, cin);
  return packet;
}

void PacketRewriter::take(EventPacket packet) {
  if (!mend_form(packet)) return;
  cable_ = packet.cable();
  for (std::size_t other = 0; other < cables_.size(); ++other) {
    const bool is_under_way = cables_[other].sysex_size != 0 || cables_[other].data_due != 0;
    if (other != cable_) cables_[other].has_been_left = true;
    if (other != cable_ && is_under_way && log_->must_avoid(Trait::kInterleavedCables))
      wind_up(other);
  }
  const std::uint8_t first = packet.bytes[0];
  const bool is_single = packet.cin() == wire::kCinSingle;
  EventPacket clean = packet;
  std::fill(clean.bytes.begin() + std::ssize(packet.content()), clean.bytes.end(), 0);
  if (!wire::is_well_formed(clean)) return take_malformed(packet);
  if (wire::is_real_time(first)) return take_real_time(packet);
  if (wire::size_of_message(first) != 0)
    return is_single ? take_status_singly(first) : take_message(packet);
  if (is_single && wire::is_data(first) && cable().status != 0) return take_data_singly(first);
  take_sysex(packet);
}

void PacketRewriter::expect_probe() {
  for (std::size_t other = 1; other < cables_.size(); ++other) {
    if (cables_[other].sysex_size != 0 && log_->must_avoid(Trait::kInterleavedCables))
      wind_up(other);
  }
  cable_ = 0;
  before_status(Trait::kRestart);
}

// Returns false if the packet has been dealt with.
bool PacketRewriter::mend_form(EventPacket& packet) {
  const std::optional<Trait> idle = packet == EventPacket{}                  ? Trait::kFiller
                                    : packet.cable() >= declaration_->cables ? Trait::kBadCable
                                    : packet.content().empty() ? std::optional(Trait::kReservedCin)
                                                               : std::nullopt;
  if (idle) {
    if (!log_->must_avoid(*idle)) layout_->put(packet, false, gap_after({}).has_value());
    return false;
  }
  if (packet.cable() != 0 && log_->must_avoid(Trait::kOtherCable)) packet.set(0, packet.cin());
  if (!packet.has_clean_padding() && log_->must_avoid(Trait::kDirtyPadding))
    std::fill(packet.bytes.begin() + std::ssize(packet.content()), packet.bytes.end(), 0);
  return true;
}

// What takes its place has the same bytes, as far as those can be packed soundly.
void PacketRewriter::take_malformed(const EventPacket& packet) {
  const Bytes content = packet.content();
  if (!log_->must_avoid(Trait::kMalformed)) {
    put(packet);
    for (const std::uint8_t byte : content) {
      if (!wire::is_data(byte) && !wire::is_real_time(byte))
        cable() = {.sysex_size = byte == wire::kStart ? 1U : 0U};
    }
    return;
  }
  if (!packet.has_sysex_cin()) return;
  for (std::size_t i = 0; i < content.size(); ++i) {
    if (content[i] == wire::kStart)
      take(make(wire::kCinSysex, {wire::kStart, wire::kNonCommercial, 1}));
    if (content[i] == wire::kEnd) take(make(wire::kCinEnd1, {wire::kEnd}));
    if (wire::is_real_time(content[i])) take(make(wire::kCinSingle, {content[i]}));
    if (i == 0 && wire::is_data(content[i])) take(make(wire::kCinSysex, {1, 1, 1}));
  }
}

void PacketRewriter::take_real_time(EventPacket packet) {
  std::uint8_t& status = packet.bytes[0];
  if (wire::is_undefined(status) && log_->must_avoid(Trait::kUndefinedRealTime)) status = kClock;
  if (status == 0xFF && log_->must_avoid(Trait::kSystemReset)) status = kClock;
  if (packet.cin() == wire::kCinEnd1 && log_->must_avoid(Trait::kRealTimeInCin5))
    packet.set(cable_, wire::kCinSingle);
  if ((cable().sysex_size != 0 || cable().data_due != 0) &&
      log_->must_avoid(Trait::kRealTimeWithin))
    return;
  if (!log_->must_avoid(Trait::kRealTime)) return put(packet);
  if (cable().sysex_size == 0 && cable().status == 0) take_message(make(kCinNoteOn, kPlainNote));
}

bool PacketRewriter::must_avoid_kind(std::uint8_t status) {
  return log_->must_avoid(kind_of_message(status));
}

void PacketRewriter::take_message(EventPacket packet) {
  if (must_avoid_kind(packet.bytes[0])) {
    if (log_->must_avoid(Trait::kNote)) return;
    packet = make(kCinNoteOn, kPlainNote);
  }
  before_status(Trait::kInterruption);
  make_plain(packet, Trait::kMessageData);
  put(packet);
}

void PacketRewriter::take_status_singly(std::uint8_t status) {
  if (log_->must_avoid(Trait::kMessageSingly)) {
    if (wire::size_of_message(status) == 1) return take_message(make(wire::kCinEnd1, {status}));
    before_status(Trait::kInterruption);
    cable().status = status;
    return;
  }
  const bool has_to_go = must_avoid_kind(status);
  before_status(Trait::kInterruption);
  cable().drops_rest = has_to_go;
  if (has_to_go) return;
  EventPacket packet = make(wire::kCinSingle, {status});
  make_plain(packet, Trait::kMessageData);
  put(packet);
  cable().data_due = wire::size_of_message(status) - 1;
  cable().status = cable().data_due == 0 ? 0 : packet.bytes[0];
}

void PacketRewriter::take_data_singly(std::uint8_t data) {
  const std::uint8_t status = cable().status;
  const std::size_t size = wire::size_of_message(status);
  if (log_->avoids(Trait::kMessageSingly)) {
    cable().gathered.push_back(data);
    if (cable().gathered.size() + 1 < size) return;
    const wire::Message bytes = std::exchange(cable().gathered, {});
    take_message(
        make(wire::cin_of_message(status), {status, bytes[0], size == 3 ? data : std::uint8_t{}}));
  } else {
    if (cable().data_due == 0) {
      const bool is_resumed = std::exchange(cable().has_been_left, false);
      if (log_->must_avoid(Trait::kRunningStatus) ||
          (is_resumed && log_->must_avoid(Trait::kInterleavedCables)))
        put(make(wire::kCinSingle, {status}));
      cable().data_due = size - 1;
    }
    EventPacket packet = make(wire::kCinSingle, {data});
    make_plain(packet, Trait::kMessageData);
    put(packet);
    if (--cable().data_due != 0) return;
  }
  cable().status = wire::is_channel_status(status) ? status : 0;
}

void PacketRewriter::take_sysex(EventPacket packet) {
  const std::uint8_t first = packet.bytes[0];
  const bool has_end = packet.content().back() == wire::kEnd;
  if (first == wire::kStart) {
    const bool has_to_go = log_->must_avoid(Trait::kSysex);
    if (!has_to_go) before_status(Trait::kRestart);
    cable().drops_rest = has_to_go;
  }
  if (cable().drops_rest) {
    cable().drops_rest = !has_end;
    return;
  }
  if (packet.cin() == wire::kCinSingle) {
    if (first == wire::kStart && log_->must_avoid(Trait::kStartSingly))
      packet = make(wire::kCinSysex, {first, wire::kNonCommercial, 1});
    if (wire::is_data(first) && log_->must_avoid(Trait::kDataSingly))
      packet = make(wire::kCinSysex, {first, 1, 1});
    if (has_end && log_->must_avoid(Trait::kEndSingly)) packet = make(wire::kCinEnd1, {first});
  }
  if (first != wire::kStart && cable().sysex_size == 0) {
    if (log_->must_avoid(Trait::kNoStart)) return;
    put(packet);
    if (has_end) cable() = {};
    return;
  }
  make_plain(packet, Trait::kSysexData);
  const std::size_t size = cable().sysex_size + packet.content().size() + (has_end ? 0 : 1);
  const bool is_too_long =
      (!declaration_->carries(size) && log_->must_avoid(Trait::kOverflow)) ||
      (size >= log_->avoidance().long_from && log_->must_avoid(Trait::kLongSysex));
  if (has_end)
    return take_sysex_end(is_too_long && first != wire::kStart ? make(wire::kCinEnd1, {wire::kEnd})
                                                               : packet);
  if (is_too_long && first != wire::kStart) return;
  put(packet);
  cable().sysex_size += packet.content().size();
  cable().gap = {};
}

void PacketRewriter::take_sysex_end(EventPacket packet) {
  if (packet.bytes[0] == wire::kStart && log_->must_avoid(Trait::kOnePacketSysex)) {
    take_sysex(make(wire::kCinSysex, {wire::kStart, wire::kNonCommercial, 1}));
    packet = make(packet.cin(), {1, packet.content().size() == 2 ? wire::kEnd : packet.bytes[1],
                                 packet.bytes[2]});
    make_plain(packet, Trait::kSysexData);
  }
  if (packet.cin() != wire::kCinSingle && packet.bytes[0] != wire::kStart &&
      log_->must_avoid(ending_of(packet.content().size()))) {
    std::size_t size = 1;
    while (size < 3 && log_->avoids(ending_of(size))) ++size;
    packet = make(wire::kCinSysex + static_cast<int>(size), {});
    std::fill_n(packet.bytes.begin(), size - 1, 1);
    packet.bytes[size - 1] = wire::kEnd;
  }
  put(packet);
  cable() = {};
}

// Plain data still differs from byte to byte, so that a lost or misplaced one shows.
void PacketRewriter::make_plain(EventPacket& packet, Trait trait) {
  constexpr std::uint8_t kHighestPlain = 0x0F;
  for (std::size_t i = 0; i < packet.content().size(); ++i) {
    std::uint8_t& byte = packet.bytes[i];
    if (wire::is_channel_status(byte) && byte % 16 != 0 && log_->must_avoid(trait)) byte &= 0xF0U;
    if (!wire::is_data(byte)) continue;
    if (trait == Trait::kSysexData && cable().sysex_size + i == 1) {
      if (byte != wire::kNonCommercial && log_->must_avoid(Trait::kMaker))
        byte = wire::kNonCommercial;
    } else if ((byte == 0 || byte > kHighestPlain) && log_->must_avoid(trait)) {
      byte = static_cast<std::uint8_t>(1 + byte % kHighestPlain);
    }
  }
}

void PacketRewriter::before_status(Trait if_sysex_is_open) {
  if (cable().sysex_size != 0 && !cable().may_have_timed_out && log_->must_avoid(if_sysex_is_open))
    wind_up(cable_);
  if (cable().data_due != 0 && log_->must_avoid(Trait::kUnfinishedMessage)) {
    for (; cable().data_due != 0; --cable().data_due) put(make(wire::kCinSingle, {1}));
  }
  // What is left of an interrupted SysEx is no new trait.
  const bool is_interrupted =
      if_sysex_is_open == Trait::kInterruption && log_->avoids(Trait::kInterruption);
  cable() = {.drops_rest = cable().drops_rest && is_interrupted};
}

// Ends what is under way on a cable, and has the rest of it dropped.
void PacketRewriter::wind_up(std::size_t which) {
  const std::size_t current = std::exchange(cable_, which);
  if (cable().sysex_size != 0) take_sysex_end(make(wire::kCinEnd1, {wire::kEnd}));
  for (; cable().data_due != 0; --cable().data_due) put(make(wire::kCinSingle, {1}));
  cable() = {.drops_rest = true};
  cable_ = current;
}

void PacketRewriter::put(EventPacket packet) {
  const bool begins_message = !wire::is_data(packet.bytes[0]) && packet.bytes[0] != wire::kEnd;
  if (begins_message) ++messages_;
  if (messages_ >= log_->avoidance().many_from && log_->must_avoid(Trait::kManyMessages)) return;
  layout_->put(packet, begins_message, gap_after({}).has_value());
}

std::optional<Millis> PacketRewriter::gap_after(Millis more) const {
  std::optional<Millis> longest;
  for (const CableState& state : cables_) {
    if (state.sysex_size != 0) longest = std::max(longest.value_or(Millis{}), state.gap + more);
  }
  return longest;
}

void PacketRewriter::let_pass(Millis time, Millis timeout) {
  for (CableState& state : cables_) {
    if (state.sysex_size == 0) continue;
    state.gap += time;
    state.may_have_timed_out = state.may_have_timed_out || state.gap > timeout;
  }
}

}  // namespace sysexbench::conformance
