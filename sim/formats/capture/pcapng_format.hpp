// The numbers of the pcapng format that its reader and its writer share.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sysexbench::pcapng {

inline constexpr std::uint32_t kSectionHeader = 0x0A0D0D0A;
inline constexpr std::uint32_t kInterfaceDescription = 1;
inline constexpr std::uint32_t kObsoletePacket = 2;
inline constexpr std::uint32_t kSimplePacket = 3;
inline constexpr std::uint32_t kEnhancedPacket = 6;
inline constexpr std::uint32_t kByteOrderMagic = 0x1A2B3C4D;

inline constexpr std::uint16_t kTimeResolutionOption = 9;
inline constexpr std::uint16_t kTimeOffsetOption = 14;

/// A block's type, and its length before and after the body.
inline constexpr std::size_t kBlockOverhead = 12;

constexpr std::size_t padded(std::size_t length) { return (length + 3) / 4 * 4; }

}  // namespace sysexbench::pcapng
