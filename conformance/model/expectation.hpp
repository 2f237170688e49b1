// One thing that a target must or may send back.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace sysexbench::conformance {

/// Where the standards leave a choice, this engine is held to its own and others are not.
enum class Demand : std::uint8_t {
  kExpect,  ///< every target must
  kPrefer,  ///< this engine must, others may
  kAllow,   ///< this engine must not, others may
  kMaybe,   ///< every target may
};

/// Bytes, and the two wildcards.
using Pattern = std::vector<std::uint16_t>;
inline constexpr std::uint16_t kAnyByte = 0x100;
inline constexpr std::uint16_t kAnyBytes = 0x101;

struct Expectation {
  enum class Shape : std::uint8_t {
    kMessage,   ///< one that matches the pattern
    kShort,     ///< any number of channel and system common messages
    kAnything,  ///< any number of any messages
  };

  Demand demand = Demand::kExpect;
  std::size_t cable = 0;
  Shape shape = Shape::kMessage;
  Pattern pattern{};

  friend bool operator==(const Expectation&, const Expectation&) = default;
};

}  // namespace sysexbench::conformance
