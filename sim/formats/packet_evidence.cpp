#include "sim/formats/packet_evidence.hpp"

#include "sysex/packet.hpp"

namespace sysexbench {
namespace {

using sysex::Cin;
using sysex::kPacketSize;

Cin cin_in(std::uint8_t header) { return static_cast<Cin>(header & 0x0FU); }

bool goes_on_with_sysex(std::uint8_t first_header, std::uint8_t header) {
  return header >> 4U == first_header >> 4U && sysex::is_sysex_cin(cin_in(header));
}

}  // namespace

bool is_sound_packet(Bytes packet) {
  if (packet.size() < kPacketSize) return false;
  const sysex::Packet loaded = sysex::Packet::load(packet.data());
  const std::uint8_t status = packet[1];
  if (loaded.word() == 0) return true;
  if (loaded.cin() == Cin::kSingleByte) return packet[2] == 0 && packet[3] == 0;
  Bytes data = packet.subspan(1, loaded.size());
  if (data.empty()) return false;
  if (!sysex::is_sysex_cin(loaded.cin()) || status == sysex::kTuneRequest) {
    if (sysex::short_message_size(status) == 0 || sysex::cin_for(status) != loaded.cin())
      return false;
    data = data.subspan(1);
  } else {
    if (loaded.cin() != Cin::kSysex && data.back() != sysex::kSysexEnd) return false;
    if (loaded.cin() != Cin::kSysex) data = data.first(data.size() - 1);
    if (status == sysex::kSysexStart) data = data.subspan(1);
  }
  return std::all_of(data.begin(), data.end(), sysex::is_data);
}

bool are_sound_packets(Bytes bytes) {
  for (std::size_t at = 0; at < bytes.size(); at += kPacketSize) {
    if (!is_sound_packet(bytes.subspan(at))) return false;
  }
  return !bytes.empty();
}

bool are_like_packets(Bytes bytes) {
  if (!is_sound_packet(bytes)) return false;
  std::size_t all = 0;
  std::size_t fitting = 0;
  bool has_status = false;
  for (std::size_t at = 0; at + kPacketSize <= bytes.size(); at += kPacketSize) {
    const Bytes packet = bytes.subspan(at, kPacketSize);
    if (load<std::uint32_t>(packet, 0) == 0) continue;
    const bool is_sound = is_sound_packet(packet);
    ++all;
    if (is_sound || (cin_in(bytes[0]) == Cin::kSysex && goes_on_with_sysex(bytes[0], packet[0])))
      ++fitting;
    has_status = has_status || (is_sound && !sysex::is_data(packet[1]));
  }
  return has_status && fitting * 5 >= all * 4;
}

std::optional<std::size_t> find_packets_within(Bytes bytes) {
  std::optional<std::size_t> first;
  std::ptrdiff_t lead = 0;
  for (std::size_t at = 0; at + kPacketSize < bytes.size(); ++at) {
    if (bytes[at + 1] != sysex::kSysexStart) continue;
    const bool is_packet = cin_in(bytes[at]) == Cin::kSysex && is_sound_packet(bytes.subspan(at)) &&
                           goes_on_with_sysex(bytes[at], bytes[at + kPacketSize]) &&
                           is_sound_packet(bytes.subspan(at + kPacketSize));
    lead += is_packet ? 1 : -1;
    if (is_packet && !first) first = at;
  }
  return lead > 0 ? first : std::nullopt;
}

}  // namespace sysexbench
