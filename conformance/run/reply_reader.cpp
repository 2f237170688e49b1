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

}  // namespace

void ReplyReader::read(Bytes transfer, std::vector<Reply>& replies) {
  replies_ = &replies;
  if (transfer.size() % 4 != 0 && !(breach_ && is_failure(breach_->verdict))) {
    const Pattern whole(transfer.begin(), transfer.end() - std::ssize(transfer) % 4);
    breach_ = {Verdict::kFail,
               fmt::format("it sent a transfer of {} bytes, no multiple of 4", transfer.size()),
               compare_packets(whole, transfer), true};
  }
  wire::visit_packets(transfer, [this](const EventPacket& packet) { read_packet(packet); });
}

void ReplyReader::read_packet(const EventPacket& packet) {
  if (packet.cable() >= cable_count_) {
    return blame(packet, {}, "a packet on a cable that it does not declare");
  }
  if (packet.content().empty()) return blame(packet, {}, "a packet with the reserved CIN 0 or 1");

  const bool is_whole =
      wire::size_of_message(packet.bytes[0]) == 1 && packet.cin() == wire::kCinEnd1;
  if (packet.cin() == wire::kCinSingle) {
    read_single(packet);
  } else if (packet.has_sysex_cin() && !is_whole) {
    read_sysex(packet);
  } else {
    read_message(packet);
  }
  if (!packet.has_clean_padding()) {
    blame(packet, with_cin(packet, packet.cin()), "a packet whose unused bytes are not zero");
  }
}

void ReplyReader::read_message(const EventPacket& packet) {
  const Bytes content = packet.content();
  const std::uint8_t status = content[0];
  if (wire::size_of_message(status) == 0) {
    return blame(packet, {}, "a packet without the status that its CIN announces");
  }
  const int cin = wire::cin_of_message(status);
  if (wire::is_real_time(status) && packet.cin() == wire::kCinEnd1) {
    blame(packet, with_cin(packet, cin), "real-time in CIN 5, which hosts can take for a SysEx end",
          Verdict::kWarn);
  } else if (packet.cin() != cin && packet.cin() != wire::kCinSingle) {
    return blame(packet, with_cin(packet, cin), "a message whose CIN disagrees with its status");
  }
  if (!std::all_of(content.begin() + 1, content.end(), wire::is_data)) {
    return blame(packet, {}, "a message with a data byte above 7F");
  }
  if (!wire::is_real_time(status)) {
    CableState& cable = cables_[packet.cable()];
    if (!cable.sysex.message.empty()) cable.intruder = packet;
    abandon(cable);
    cable.running = {};
  }
  replies_->push_back({packet.cable(), to_vector(content), bytes_of(packet)});
}

void ReplyReader::read_sysex(const EventPacket& packet) {
  CableState& cable = cables_[packet.cable()];
  if (packet.cin() != wire::kCinSingle && !wire::is_proper_sysex_packet(packet)) {
    return blame(packet, as_proper_sysex_packet(packet),
                 "a SysEx packet whose bytes do not fit its CIN");
  }
  if (packet.bytes[0] == wire::kStart) {
    abandon(cable);
    cable.intruder.reset();
    cable.running = {};
    ++cable.begun;
  } else if (cable.sysex.message.empty()) {
    return cable.intruder ? blame(*cable.intruder, packet, "another message inside a SysEx")
                          : blame(packet, {}, "SysEx bytes without an F0 before them");
  }
  append(cable.sysex.message, packet.content());
  wire::put_packet(cable.sysex.packets, packet);
  if (cable.sysex.message.back() != wire::kEnd) return;
  cable.sysex.cable = packet.cable();
  replies_->push_back(std::exchange(cable.sysex, {}));
}

void ReplyReader::read_single(const EventPacket& packet) {
  CableState& cable = cables_[packet.cable()];
  const std::uint8_t byte = packet.bytes[0];
  wire::Message& running = cable.running.message;
  if (wire::size_of_message(byte) == 1) {
    if (is_strict_ && !wire::is_real_time(byte)) {
      blame(packet, with_cin(packet, wire::kCinEnd1), "Tune Request in CIN F");
    }
    return read_message(packet);
  }
  if (byte == wire::kStart || byte == wire::kEnd || (wire::is_data(byte) && running.empty())) {
    read_sysex(packet);
    return blame(packet, {}, "a SysEx byte in CIN F, which Windows rejects", Verdict::kWarn);
  }

  blame(packet, {}, "a message byte by byte in CIN F", Verdict::kWarn);
  if (!wire::is_data(byte)) {
    if (!cable.sysex.message.empty()) cable.intruder = packet;
    abandon(cable);
    cable.running = {.cable = packet.cable(), .message = {}, .packets = {}};
    if (wire::size_of_message(byte) == 0) return;
  }
  running.push_back(byte);
  wire::put_packet(cable.running.packets, packet);
  if (running.size() < wire::size_of_message(running[0])) return;
  replies_->push_back(cable.running);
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
  }
}

std::size_t ReplyReader::fragments(std::size_t cable) const {
  return cables_[cable].fragments + (cables_[cable].sysex.message.empty() ? 0 : 1);
}

Bytes ReplyReader::latest_fragment(std::size_t cable) const {
  const CableState& state = cables_[cable];
  return state.sysex.message.empty() ? state.fragment : state.sysex.packets;
}

void ReplyReader::blame(const EventPacket& packet, std::optional<EventPacket> proper,
                        std::string_view text, Verdict verdict) {
  if (is_strict_) verdict = Verdict::kFail;
  if (breach_ && breach_->verdict >= verdict) return;
  const ByteVector expected = proper ? bytes_of(*proper) : ByteVector{};
  breach_ = {verdict, fmt::format("it sent {}", text),
             compare_packets(Pattern(expected.begin(), expected.end()), bytes_of(packet)), true};
}

}  // namespace sysexbench::conformance
