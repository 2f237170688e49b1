// Public. Three ways of putting bytes into 7-bit data. Each works on any one place of the result,
// so that nothing needs a buffer for the whole of it.
#pragma once

#include "sysex/midi.hpp"

namespace sysex {

enum class DataFormat : std::uint8_t {
  kSevenBit,  ///< as they are, without their top bits
  kNibbles,   ///< the low half, then the high
  kPacked,    ///< all bits in a row, highest first, seven to a byte; zeros fill the last
};

constexpr std::size_t encoded_size(DataFormat format, std::size_t size) {
  if (format == DataFormat::kPacked) return (8 * size + 6) / 7;
  return format == DataFormat::kNibbles ? 2 * size : size;
}

/// `index` is below encoded_size().
constexpr std::uint8_t encoded_byte(DataFormat format, Bytes plain, std::size_t index) {
  if (format == DataFormat::kSevenBit) return plain[index] & kDataMask;
  if (format == DataFormat::kNibbles) return plain[index / 2] >> (4 * (index % 2)) & 0xFU;
  const std::size_t at = 7 * index / 8;
  const unsigned pair = unsigned{plain[at]} << 8U | (at + 1 < plain.size() ? plain[at + 1] : 0U);
  return pair >> (9 - 7 * index % 8) & kDataMask;
}

/// Adds its bits to `plain`, which has to begin as zeros. Returns false for a nibble above 0F.
constexpr bool decode_byte(DataFormat format, std::span<std::uint8_t> plain, std::size_t index,
                           std::uint8_t byte) {
  if (format == DataFormat::kSevenBit) {
    plain[index] = byte;
  } else if (format == DataFormat::kNibbles) {
    plain[index / 2] |= static_cast<std::uint8_t>(byte << (4 * (index % 2)));
    return byte <= 0xF;
  } else {
    const std::size_t at = 7 * index / 8;
    const unsigned pair = unsigned{byte} << (9 - 7 * index % 8);
    plain[at] |= static_cast<std::uint8_t>(pair >> 8U);
    if (at + 1 < plain.size()) plain[at + 1] |= static_cast<std::uint8_t>(pair);
  }
  return true;
}

}  // namespace sysex
