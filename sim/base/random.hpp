#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>

namespace sysexbench {

/// SplitMix64. The standard distributions differ between libraries, and a seed must give the same
/// run everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94D049BB133111EB;
    return mixed ^ (mixed >> 31U);
  }

  /// From 0 to `bound` - 1; `bound` is at most 2^32.
  std::size_t below(std::size_t bound) { return (next() >> 32U) * bound >> 32U; }
  std::size_t between(std::size_t least, std::size_t most) {
    return least + below(most - least + 1);
  }
  bool chance(double probability) {
    return static_cast<double>(next() >> 11U) * 0x1p-53 < probability;
  }
  std::uint8_t data_byte() { return static_cast<std::uint8_t>(next() >> 57U); }

  template <typename Range>
  const auto& pick(const Range& range) {
    return std::data(range)[below(std::size(range))];
  }

 private:
  std::uint64_t state_;
};

}  // namespace sysexbench
