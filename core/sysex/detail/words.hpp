// Internal. Word-at-a-time access to bytes of any alignment.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "sysex/midi.hpp"

// -ffreestanding stops the compiler from turning a four-byte memcpy into one load.
#if defined(__GNUC__)
#define SYSEX_MEMCPY __builtin_memcpy
#else
#define SYSEX_MEMCPY std::memcpy
#endif

namespace sysex::detail {

static_assert(std::endian::native == std::endian::little, "packets are read as 32-bit words");

inline constexpr std::size_t kWordSize = sizeof(std::uint32_t);

inline std::uint32_t load_word(const std::uint8_t* from) {
  std::uint32_t word = 0;
  SYSEX_MEMCPY(&word, from, kWordSize);
  return word;
}

inline void store_word(std::uint8_t* to, std::uint32_t word) { SYSEX_MEMCPY(to, &word, kWordSize); }

/// True if no byte has its top bit set.
inline bool all_data(Bytes bytes) {
  constexpr std::size_t kStride = 4 * kWordSize;
  constexpr std::uint32_t kTopBits = 0x80808080;
  const std::uint8_t* at = bytes.data();
  const std::uint8_t* const end = at + bytes.size();
  std::uint32_t seen = 0;
  for (const std::uint8_t* stop = end - bytes.size() % kStride; at != stop; at += kStride) {
    seen |= load_word(at) | load_word(at + 4) | load_word(at + 8) | load_word(at + 12);
  }
  for (const std::uint8_t* stop = end - bytes.size() % kWordSize; at != stop; at += kWordSize) {
    seen |= load_word(at);
  }
  for (; at != end; ++at) seen |= *at;
  return (seen & kTopBits) == 0;
}

/// The memcpy of small C libraries moves a byte at a time; this moves a word.
inline void copy_bytes(Bytes from, std::uint8_t* to) {
  const std::uint8_t* at = from.data();
  const std::uint8_t* const end = at + from.size();
  for (const std::uint8_t* stop = end - from.size() % kWordSize; at != stop; at += kWordSize) {
    store_word(to, load_word(at));
    to += kWordSize;
  }
  while (at != end) *to++ = *at++;
}

}  // namespace sysex::detail
