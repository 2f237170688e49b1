// Public. The frames in which Sonicake and Valeton pedals send a long message.
#pragma once

#include "sysex/protocol/message_writer.hpp"

namespace sysex::multipart {

inline constexpr std::size_t kUsbFramePayload = 19;
inline constexpr std::size_t kBleFramePayload = 100;
inline constexpr std::size_t kMostFrames = 255;

/// F0, four bytes as nibbles, and F7.
inline constexpr std::size_t kFrameOverhead = 10;

/// Polynomial 07. Begin with 0.
constexpr std::uint8_t add_to_crc(std::uint8_t crc, std::uint8_t byte) {
  unsigned bits = crc ^ byte;
  for (int i = 0; i < 8; ++i) bits = (bits & 0x80U) != 0 ? bits << 1U ^ 0x07U : bits << 1U;
  return static_cast<std::uint8_t>(bits);
}

struct Frame {
  std::uint8_t crc = 0;  ///< differs in every frame, so it cannot name a message
  std::uint8_t total = 0;
  std::uint8_t index = 0;
  Bytes nibbles;

  constexpr std::size_t size() const { return nibbles.size() / 2; }
  constexpr std::uint8_t operator[](std::size_t at) const {
    return static_cast<std::uint8_t>(nibbles[2 * at] << 4U | nibbles[2 * at + 1]);
  }
  bool has_right_crc() const;
};

/// Nothing unless the whole SysEx has the form of a frame. The CRC is not looked at.
std::optional<Frame> parse_frame(Bytes message);

/// How many frames a payload takes; 0 if it is too long for them, or `per_frame` is out of range.
constexpr std::size_t frames_for(std::size_t payload_size, std::size_t per_frame) {
  if (per_frame == 0 || per_frame > kBleFramePayload || payload_size > kMostFrames * per_frame)
    return 0;
  return std::max<std::size_t>((payload_size + per_frame - 1) / per_frame, 1);
}

/// `index` is below frames_for().
void write_frame(MessageWriter& writer, Bytes payload, std::size_t index,
                 std::size_t per_frame = kUsbFramePayload);

/// The whole payload in the form that editors expect which know only single frames.
void write_as_one_frame(MessageWriter& writer, std::uint8_t first_crc, Bytes payload,
                        bool has_ble_prefix = false);

}  // namespace sysex::multipart
