// Public. The 4-byte USB-MIDI 1.0 event packet.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "sysex/detail/words.hpp"
#include "sysex/midi.hpp"

namespace sysex {

inline constexpr std::size_t kPacketSize = 4;
inline constexpr std::size_t kPacketPayload = 3;
inline constexpr std::size_t kTransferSize = 64;
inline constexpr std::size_t kPacketsPerTransfer = kTransferSize / kPacketSize;

/// Code index number. 8 to E are the channel messages and equal the status's high nibble.
enum class Cin : std::uint8_t {
  kCommon2 = 0x2,
  kCommon3 = 0x3,
  kSysex = 0x4,
  kEnd1 = 0x5,
  kEnd2 = 0x6,
  kEnd3 = 0x7,
  kSingleByte = 0xF,
};

constexpr bool is_sysex_cin(Cin cin) { return cin >= Cin::kSysex && cin <= Cin::kEnd3; }

/// The CIN of a packet that ends a SysEx with `size` bytes, 1 to 3.
constexpr Cin end_cin(std::size_t size) {
  return static_cast<Cin>(static_cast<std::size_t>(Cin::kSysex) + size);
}

/// The canonical CIN for a status whose short_message_size() is not 0.
constexpr Cin cin_for(std::uint8_t status) {
  constexpr std::uint32_t kOfF0ToF7 = 0x05'00'23'20;  // a nibble for each
  if (is_real_time(status)) return Cin::kSingleByte;
  return static_cast<Cin>(status < kSysexStart ? status >> 4U
                                               : kOfF0ToF7 >> (status & 7U) * 4 & 0xFU);
}

class Packet {
 public:
  constexpr Packet() = default;
  constexpr explicit Packet(std::uint32_t word) : word_(word) {}

  /// `payload` holds the MIDI bytes, the first in the lowest bits.
  constexpr Packet(Cable cable, Cin cin, std::uint32_t payload)
      : word_(static_cast<std::uint32_t>(cable) << 4U | static_cast<std::uint32_t>(cin) |
              payload << 8U) {}

  /// A packet of up to three bytes; the rest is zero.
  static constexpr Packet of(Cable cable, Cin cin, Bytes bytes) {
    std::uint32_t payload = bytes.empty() ? 0 : bytes[0];
    if (bytes.size() > 1) payload |= std::uint32_t{bytes[1]} << 8U;
    if (bytes.size() > 2) payload |= std::uint32_t{bytes[2]} << 16U;
    return {cable, cin, payload};
  }

  static Packet load(const std::uint8_t* from) { return Packet(detail::load_word(from)); }
  void store(std::uint8_t* to) const { detail::store_word(to, word_); }

  constexpr std::uint32_t word() const { return word_; }
  constexpr Cable cable() const { return static_cast<Cable>(word_ >> 4U & 0xFU); }
  constexpr Cin cin() const { return static_cast<Cin>(word_ & 0xFU); }
  constexpr std::uint32_t payload() const { return word_ >> 8U; }

  /// MIDI byte 0, 1 or 2.
  constexpr std::uint8_t byte(std::size_t index) const {
    return static_cast<std::uint8_t>(payload() >> (8 * index));
  }

  /// How many MIDI bytes the CIN announces; 0 for the reserved CINs.
  constexpr std::size_t size() const { return kSizes[word_ & 0xFU]; }

  /// False only for a CIN 4 packet, after which its SysEx goes on. For canonical packets.
  constexpr bool ends_a_message() const { return cin() != Cin::kSysex; }

  constexpr bool is_filler() const { return word_ == 0; }
  constexpr bool has_dirty_padding() const { return payload() >> (8 * size()) != 0; }

  /// The header of a CIN 4 packet with three data bytes. Two such packets on one cable have equal
  /// shapes, and no other packet shares it, so a run of them costs a mask and a compare each.
  constexpr std::uint32_t shape() const { return word_ & 0x808080FFU; }

  // A plain packet is what correct senders send nearly always, with nothing in it to look into.

  constexpr bool is_plain_start() const {
    return (word_ & 0x8080FF0FU) == Packet(Cable{0}, Cin::kSysex, kSysexStart).word_;
  }
  constexpr bool is_plain_continuation() const {
    return (word_ & 0x8080800FU) == static_cast<std::uint32_t>(Cin::kSysex);
  }
  /// Data bytes, F7 where the CIN has it, and zeros.
  constexpr bool is_plain_end() const {
    const std::uint32_t data_bytes = (word_ & 0xFU) - static_cast<std::uint32_t>(Cin::kEnd1);
    return data_bytes < kPlainEnds.size() && matches(kPlainEnds[data_bytes]);
  }
  /// A whole channel or real-time message under its own CIN, and zeros.
  constexpr bool is_plain_message() const { return matches(kPlainMessages[word_ & 0xFU]); }

  friend constexpr bool operator==(Packet, Packet) = default;

 private:
  static constexpr std::array<std::uint8_t, 16> kSizes{0, 0, 2, 3, 3, 1, 2, 3,
                                                       3, 3, 3, 3, 2, 2, 3, 1};
  struct Pattern {
    std::uint32_t mask;
    std::uint32_t bits;
  };
  static constexpr Pattern kNever{0, 1};
  // clang-format off
  static constexpr std::array<Pattern, 3> kPlainEnds{{
      {0xFFFFFF00, 0xF700}, {0xFFFF8000, 0xF70000}, {0xFF808000, 0xF7000000}}};
  static constexpr std::array<Pattern, 16> kPlainMessages{{
      kNever, kNever, kNever, kNever, kNever, kNever, kNever, kNever,
      {0x8080F000, 0x8000}, {0x8080F000, 0x9000}, {0x8080F000, 0xA000}, {0x8080F000, 0xB000},
      {0xFF80F000, 0xC000}, {0xFF80F000, 0xD000}, {0x8080F000, 0xE000}, {0xFFFFF800, 0xF800}}};
  // clang-format on

  constexpr bool matches(const Pattern& pattern) const {
    return (word_ & pattern.mask) == pattern.bits;
  }

  std::uint32_t word_ = 0;
};

}  // namespace sysex
