// The facts of MIDI 1.0 and USB-MIDI 1.0 that the suite judges by. They are written out a second
// time on purpose: a mistake in the core must not become the rule.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace sysexbench::conformance::wire {

using Message = std::vector<std::uint8_t>;

inline constexpr std::uint8_t kStart = 0xF0;
inline constexpr std::uint8_t kEnd = 0xF7;
inline constexpr std::uint8_t kNonCommercial = 0x7D;
inline constexpr std::uint8_t kActiveSensing = 0xFE;
inline constexpr std::size_t kCables = 16;
inline constexpr std::size_t kFullTransfer = 64;

inline constexpr int kCinSysex = 0x4;
inline constexpr int kCinEnd1 = 0x5;
inline constexpr int kCinEnd3 = 0x7;
inline constexpr int kCinSingle = 0xF;

constexpr bool is_data(int byte) { return byte < 0x80; }
constexpr bool is_channel_status(int byte) { return byte >= 0x80 && byte < 0xF0; }
constexpr bool is_real_time(int byte) { return byte >= 0xF8 && byte <= 0xFF; }
constexpr bool is_undefined(int byte) {
  return byte == 0xF4 || byte == 0xF5 || byte == 0xF9 || byte == 0xFD;
}

/// 0 for a byte that begins no message of fixed size.
constexpr std::size_t size_of_message(int status) {
  if (status >= 0xC0 && status < 0xE0) return 2;
  if (is_channel_status(status) || status == 0xF2) return 3;
  if (status == 0xF1 || status == 0xF3) return 2;
  return status == 0xF6 || is_real_time(status) ? 1 : 0;
}

/// Of a message of fixed size.
constexpr int cin_of_message(int status) {
  if (is_channel_status(status)) return status / 16;
  if (is_real_time(status)) return kCinSingle;
  return status == 0xF6 ? kCinEnd1 : static_cast<int>(size_of_message(status));
}

struct EventPacket {
  std::uint8_t header = 0;
  std::array<std::uint8_t, 3> bytes{};

  constexpr std::size_t cable() const { return header / 16U; }
  constexpr int cin() const { return header % 16; }
  constexpr void set(std::size_t cable, int cin) {
    header = static_cast<std::uint8_t>(cable * 16 + static_cast<std::size_t>(cin));
  }

  /// The MIDI bytes that the CIN announces.
  constexpr std::span<const std::uint8_t> content() const {
    constexpr std::array<std::size_t, 16> kSizes{0, 0, 2, 3, 3, 1, 2, 3, 3, 3, 3, 3, 2, 2, 3, 1};
    return std::span(bytes).first(kSizes[header % 16U]);
  }
  constexpr bool has_sysex_cin() const { return cin() >= kCinSysex && cin() <= kCinEnd3; }
  constexpr bool has_clean_padding() const {
    for (std::size_t i = content().size(); i < bytes.size(); ++i) {
      if (bytes[i] != 0) return false;
    }
    return true;
  }

  friend constexpr bool operator==(const EventPacket&, const EventPacket&) = default;
};

/// Bytes after the last whole packet are left out.
template <typename Visit>
void visit_packets(std::span<const std::uint8_t> transfer, Visit visit) {
  for (std::size_t at = 0; at + 4 <= transfer.size(); at += 4) {
    visit(EventPacket{transfer[at], {transfer[at + 1], transfer[at + 2], transfer[at + 3]}});
  }
}

inline void put_packet(std::vector<std::uint8_t>& transfer, EventPacket packet) {
  transfer.insert(transfer.end(),
                  {packet.header, packet.bytes[0], packet.bytes[1], packet.bytes[2]});
}

/// Whether a packet of CIN 4 to 7 is a proper piece of a SysEx: data, with F0 only in front, and
/// F7 exactly where an end packet has its last byte.
constexpr bool is_proper_sysex_packet(const EventPacket& packet) {
  const std::span<const std::uint8_t> content = packet.content();
  for (std::size_t i = 0; i < content.size(); ++i) {
    const bool must_end = packet.cin() != kCinSysex && i + 1 == content.size();
    const bool is_fine =
        must_end ? content[i] == kEnd : is_data(content[i]) || (i == 0 && content[i] == kStart);
    if (!is_fine) return false;
  }
  return true;
}

constexpr bool is_whole_in_cin5(const EventPacket& packet) {
  return packet.cin() == kCinEnd1 && size_of_message(packet.bytes[0]) == 1;
}

/// Of a packet with content. The standards say nothing of how any other packet is to be taken.
constexpr bool is_well_formed(const EventPacket& packet) {
  const std::span<const std::uint8_t> content = packet.content();
  if (content[0] == 0xF4 || content[0] == 0xF5) return false;
  if (packet.cin() == kCinSingle) return packet.has_clean_padding();
  if (is_whole_in_cin5(packet)) return true;
  if (packet.has_sysex_cin()) return is_proper_sysex_packet(packet);
  return size_of_message(content[0]) != 0 && cin_of_message(content[0]) == packet.cin() &&
         std::all_of(content.begin() + 1, content.end(), is_data);
}

}  // namespace sysexbench::conformance::wire
