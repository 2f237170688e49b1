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

SYSEX_INLINE std::uint32_t four_words_merged(const std::uint8_t* from) {
  return load_word(from) | load_word(from + 4) | load_word(from + 8) | load_word(from + 12);
}

/// True if no byte has its top bit set.
inline bool all_data(Bytes bytes) {
  constexpr std::size_t kStride = 4 * kWordSize;
  constexpr std::uint32_t kTopBits = 0x80808080;
  const std::uint8_t* at = bytes.data();
  const std::uint8_t* const end = at + bytes.size();
  std::uint32_t seen = 0;
  if (bytes.size() < kStride) {
    for (; at != end; ++at) seen |= *at;
  } else {
    // The last stride overlaps the one before it, which saves a loop over the odd bytes.
    const std::uint8_t* const last = end - kStride;
    do {
      seen |= four_words_merged(at);
      at += kStride;
    } while (at < last);
    seen |= four_words_merged(last);
  }
  return (seen & kTopBits) == 0;
}

/// The memcpy of small C libraries moves a byte at a time; this moves words while there are many.
inline void copy_bytes(Bytes from, std::uint8_t* to) {
  const std::uint8_t* at = from.data();
  const std::uint8_t* const end = at + from.size();
  constexpr std::size_t kStride = 4 * kWordSize;
  for (const std::uint8_t* stop = end - from.size() % kStride; at != stop;
       at += kStride, to += kStride) {
    store_word(to, load_word(at));
    store_word(to + 4, load_word(at + 4));
    store_word(to + 8, load_word(at + 8));
    store_word(to + 12, load_word(at + 12));
  }
  while (at != end) *to++ = *at++;
}

}  // namespace sysex::detail
