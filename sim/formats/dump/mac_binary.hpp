// The header with which a classic Mac's file travels on other systems.
#pragma once

#include <optional>

#include "sim/base/bytes.hpp"

namespace sysexbench {

inline constexpr std::size_t kMacBinaryHeaderSize = 128;

/// The length of the data behind it, if the file begins with one.
inline std::optional<std::uint32_t> mac_binary_length(Bytes head) {
  if (head.size() <= kMacBinaryHeaderSize) return std::nullopt;
  const bool has_name = head[1] >= 1 && head[1] <= 63;
  const auto length = load<std::uint32_t>(head, 83, ByteOrder::kBig);
  const bool is_header = head[0] == 0 && has_name && head[74] == 0 && head[82] == 0 && length != 0;
  return is_header ? std::optional(length) : std::nullopt;
}

}  // namespace sysexbench
