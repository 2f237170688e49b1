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
  if (is_channel_status(status)) return static_cast<Cin>(status >> 4U);
  if (is_real_time(status)) return Cin::kSingleByte;
  if (status == kTuneRequest) return Cin::kEnd1;
  return status == kSongPosition ? Cin::kCommon3 : Cin::kCommon2;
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
    std::uint32_t payload = 0;
    for (std::size_t i = bytes.size(); i-- > 0;) payload = payload << 8U | bytes[i];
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

  constexpr bool is_filler() const { return word_ == 0; }
  constexpr bool has_dirty_padding() const { return payload() >> (8 * size()) != 0; }

  /// The header of a CIN 4 packet with three data bytes. Two such packets on one cable have equal
  /// shapes, and no other packet shares it, so a run of them costs a mask and a compare each.
  constexpr std::uint32_t shape() const { return word_ & 0x808080FFU; }
  constexpr bool is_plain_continuation() const {
    return (word_ & 0x8080800FU) == static_cast<std::uint32_t>(Cin::kSysex);
  }

  constexpr bool is_plain_start() const {
    return (word_ & 0x8080FF0FU) == Packet(Cable{0}, Cin::kSysex, kSysexStart).word_;
  }

  friend constexpr bool operator==(Packet, Packet) = default;

 private:
  static constexpr std::array<std::uint8_t, 16> kSizes{0, 0, 2, 3, 3, 1, 2, 3,
                                                       3, 3, 3, 3, 2, 2, 3, 1};
  std::uint32_t word_ = 0;
};

}  // namespace sysex
