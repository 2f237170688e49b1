#include "conformance/run/reply_reader.hpp"

#include <fmt/format.h>

#include <utility>

#include "conformance/run/difference.hpp"

namespace sysexbench::conformance {
namespace {

using wire::EventPacket;

ByteVector bytes_of(const EventPacket& packet) {
  ByteVector bytes;
  wire::put_packet(bytes, packet);
  return bytes;
}

EventPacket with_cin(EventPacket packet, int cin) {
  packet.set(packet.cable(), cin);
  for (std::size_t i = packet.content().size(); i < packet.bytes.size(); ++i) packet.bytes[i] = 0;
  return packet;
}

// The same bytes under the CIN that they call for, if that mends the packet.
std::optional<EventPacket> as_proper_sysex_packet(const EventPacket& packet) {
  for (int cin = wire::kCinSysex; cin <= wire::kCinEnd3; ++cin) {
    if (wire::is_proper_sysex_packet(with_cin(packet, cin))) return with_cin(packet, cin);
  }
  return std::nullopt;
}

// Any MIOS32 firmware prints these at will.
bool is_mios32_debug_message(Bytes message) {
  constexpr std::array<std::uint8_t, 5> kHeader{0xF0, 0x00, 0x00, 0x7E, 0x32};
  constexpr std::uint8_t kDebug = 0x0D;
  return sysex::starts_with(message, kHeader) && message.size() > 7 && message[6] == kDebug;
}

}  // namespace

void ReplyReader::note_input(Bytes transfer) {
  has_had_part_of_a_packet_ = has_had_part_of_a_packet_ || transfer.size() % 4 != 0;
  wire::visit_packets(transfer, [this](const EventPacket& packet) {
    CableState& cable = cables_[packet.cable()];
    cable.has_had_input = true;
    if (declaration_->passes_through) cable.unforwarded.push_back(packet);
  });
}

// It may have dropped some on the way, but it cannot forward one twice.
bool ReplyReader::take_from_input(const EventPacket& packet) {
  std::deque<EventPacket>& input = cables_[packet.cable()].unforwarded;
  const auto found = std::find(input.begin(), input.end(), packet);
  if (found == input.end()) return false;
  input.erase(wire::is_real_time(packet.bytes[0]) ? found : input.begin(), found + 1);
  return true;
}

void ReplyReader::read(Bytes transfer, std::vector<Reply>& replies) {
  replies_ = &replies;
  if (transfer.size() % 4 != 0 && !(declaration_->passes_through && has_had_part_of_a_packet_)) {
    const Pattern whole(transfer.begin(), transfer.end() - std::ssize(transfer) % 4);
    record(Breach::kPartOfAPacket,
           fmt::format("a transfer of {} bytes, no multiple of 4", transfer.size()),
           compare_packets(whole, transfer));
  }
  wire::visit_packets(transfer, [this](const EventPacket& packet) { read_packet(packet); });
}

void ReplyReader::read_packet(const EventPacket& packet) {
  is_forwarded_ = take_from_input(packet);
  CableState& cable = cables_[packet.cable()];
  if (packet.cable() >= declaration_->cables) {
    // No rule says what becomes of input for a cable that is not there.
    if (!cable.has_had_input || declaration_->is_this_engine())
      blame(Breach::kUndeclaredCable, packet, {}, "a packet on a cable that it does not declare");
    return;
  }
  if (packet.content().empty()) {
    blame(Breach::kReservedCin, packet, {}, "a packet with the reserved CIN 0 or 1");
    return;
  }

  const bool is_whole =
      wire::size_of_message(packet.bytes[0]) == 1 && packet.cin() == wire::kCinEnd1;
  const bool is_second_end = std::exchange(cable.was_misfit, false) &&
                             cable.sysex.message.empty() && packet.bytes[0] == wire::kEnd;
  if (packet.cin() == wire::kCinSingle) {
    read_single(packet);
  } else if (packet.has_sysex_cin() && !is_whole) {
    if (!is_second_end) read_sysex(packet);
  } else {
    read_message(packet);
  }
  if (!packet.has_clean_padding())
    blame(Breach::kDirtyPadding, packet, with_cin(packet, packet.cin()),
          "a packet whose unused bytes are not zero");
}

void ReplyReader::read_message(const EventPacket& packet) {
  const Bytes content = packet.content();
  const std::uint8_t status = content[0];
  if (wire::size_of_message(status) == 0) {
    blame(Breach::kNoStatus, packet, {}, "a packet without the status that its CIN announces");
    return;
  }
  const int cin = wire::cin_of_message(status);
  if (wire::is_real_time(status) && packet.cin() == wire::kCinEnd1) {
    blame(Breach::kHabit, packet, with_cin(packet, cin),
          "real-time in CIN 5, which hosts can take for a SysEx end");
  } else if (packet.cin() != cin && packet.cin() != wire::kCinSingle) {
    if (!blame(Breach::kWrongCin, packet, with_cin(packet, cin),
               "a message whose CIN disagrees with its status"))
      read_bytewise(packet, wire::size_of_message(status));
    return;
  }
  if (!std::all_of(content.begin() + 1, content.end(), wire::is_data)) {
    blame(Breach::kDataAbove7F, packet, {}, "a message with a data byte above 7F");
    return;
  }
  if (!wire::is_real_time(status)) {
    CableState& cable = cables_[packet.cable()];
    if (!cable.sysex.message.empty()) cable.intruder = packet;
    if (!forgiven_[static_cast<std::size_t>(Breach::kMessageInSysex)]) abandon(cable);
    // Data bytes that follow singly are its running status.
    cable.running = {.cable = packet.cable(), .message = {}, .packets = {}};
    if (wire::is_channel_status(status)) cable.running.message = {status};
  }
  deliver({packet.cable(), to_vector(content), bytes_of(packet), is_forwarded_});
}

void ReplyReader::read_sysex(const EventPacket& packet) {
  CableState& cable = cables_[packet.cable()];
  if (packet.cin() != wire::kCinSingle && !wire::is_proper_sysex_packet(packet)) {
    if (blame(Breach::kMisfitSysex, packet, as_proper_sysex_packet(packet),
              "a SysEx packet whose bytes do not fit its CIN"))
      return;
    read_bytewise(packet, packet.content().size());
    cable.was_misfit = true;
    return;
  }
  if (packet.bytes[0] == wire::kStart) {
    abandon(cable);
    cable.intruder.reset();
    cable.running = {};
    cable.sysex.needs_no_reason = true;
    ++cable.begun;
  } else if (cable.sysex.message.empty()) {
    cable.intruder
        ? blame(Breach::kMessageInSysex, *cable.intruder, packet, "another message inside a SysEx")
        : blame(Breach::kSysexWithoutStart, packet, {}, "SysEx bytes without an F0 before them");
    return;
  }
  append(cable.sysex.message, packet.content());
  wire::put_packet(cable.sysex.packets, packet);
  cable.sysex.needs_no_reason = cable.sysex.needs_no_reason && is_forwarded_;
  if (cable.sysex.message.back() != wire::kEnd) return;
  cable.sysex.cable = packet.cable();
  deliver(std::exchange(cable.sysex, {}));
}

void ReplyReader::read_bytewise(EventPacket packet, std::size_t size) {
  is_taken_apart_ = true;
  packet.set(packet.cable(), wire::kCinSingle);
  for (std::size_t i = 0; i < size; ++i) read_single({packet.header, {packet.bytes[i]}});
  is_taken_apart_ = false;
}

void ReplyReader::deliver(Reply reply) {
  const auto begins_it = [&](Bytes beginning) {
    return sysex::starts_with(reply.message, beginning);
  };
  if (std::any_of(declaration_->unasked.begin(), declaration_->unasked.end(), begins_it) ||
      (!declaration_->is_this_engine() && is_mios32_debug_message(reply.message))) {
    reply.needs_no_reason = true;
    --cables_[reply.cable].begun;
  }
  replies_->push_back(std::move(reply));
}

void ReplyReader::read_single(const EventPacket& packet) {
  CableState& cable = cables_[packet.cable()];
  const std::uint8_t byte = packet.bytes[0];
  wire::Message& running = cable.running.message;
  if (wire::size_of_message(byte) == 1) {
    if (is_strict_ && !wire::is_real_time(byte)) {
      blame(Breach::kHabit, packet, with_cin(packet, wire::kCinEnd1), "Tune Request in CIN F");
    }
    return read_message(packet);
  }
  if (byte == wire::kStart || byte == wire::kEnd ||
      (wire::is_data(byte) && (running.empty() || !cable.sysex.message.empty()))) {
    read_sysex(packet);
    blame(Breach::kHabit, packet, {}, "a SysEx byte in CIN F, which Windows rejects");
    return;
  }

  blame(Breach::kHabit, packet, {}, "a message byte by byte in CIN F");
  if (!wire::is_data(byte)) {
    if (!cable.sysex.message.empty()) cable.intruder = packet;
    abandon(cable);
    cable.running = {.cable = packet.cable(), .message = {}, .packets = {}};
    if (wire::size_of_message(byte) == 0) return;
  }
  running.push_back(byte);
  wire::put_packet(cable.running.packets, packet);
  if (running.size() < wire::size_of_message(running[0])) return;
  cable.running.needs_no_reason = is_forwarded_;
  deliver(cable.running);
  running.resize(wire::is_channel_status(running[0]) ? 1 : 0);
  cable.running.packets.clear();
}

void ReplyReader::abandon(CableState& cable) {
  if (cable.sysex.message.empty()) return;
  ++cable.fragments;
  cable.fragment = std::exchange(cable.sysex, {}).packets;
}

void ReplyReader::reset() {
  for (CableState& cable : cables_) {
    abandon(cable);
    cable.running = {};
    cable.intruder.reset();
    cable.unforwarded.clear();
  }
}

std::size_t ReplyReader::fragments(std::size_t cable) const {
  return cables_[cable].fragments + (cables_[cable].sysex.message.empty() ? 0 : 1);
}

Bytes ReplyReader::latest_fragment(std::size_t cable) const {
  const CableState& state = cables_[cable];
  return state.sysex.message.empty() ? state.fragment : state.sysex.packets;
}

bool ReplyReader::blame(Breach breach, const EventPacket& packet, std::optional<EventPacket> proper,
                        std::string_view text) {
  if (is_forwarded_ || forgiven_[static_cast<std::size_t>(breach)] ||
      (is_taken_apart_ && breach == Breach::kHabit))
    return false;
  const ByteVector expected = proper ? bytes_of(*proper) : ByteVector{};
  record(breach, text,
         compare_packets(Pattern(expected.begin(), expected.end()), bytes_of(packet)));
  return true;
}

void ReplyReader::record(Breach breach, std::string_view text,
                         std::optional<Difference> difference) {
  const Verdict verdict = breach == Breach::kHabit && !is_strict_ ? Verdict::kWarn : Verdict::kFail;
  if (forgiven_[static_cast<std::size_t>(breach)] || (breach_ && breach_->verdict >= verdict))
    return;
  breach_ = {verdict, fmt::format("it sent {}", text), std::move(difference), true, breach};
}

}  // namespace sysexbench::conformance
