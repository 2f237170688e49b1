#pragma once

#include <utility>
#include <vector>

#include "sim/base/random.hpp"
#include "sim/bus/faults.hpp"

namespace sysexbench {

/// Decides, repeatably, how each operation that changes a memory turns out.
class WriteFaults {
 public:
  enum class Fate : std::uint8_t {
    kDone,
    kPartly,  ///< only some of its bits change
    kNot,     ///< the power is off
  };

  explicit WriteFaults(std::vector<Fault> faults = {}, std::uint64_t seed = 1)
      : faults_(std::move(faults)), random_(seed) {}

  void replace(std::vector<Fault> faults) { faults_ = std::move(faults); }

  Fate next() {
    if (is_power_off_) return Fate::kNot;
    ++operations_;
    for (const Fault& fault : faults_) {
      if (!is_memory_fault(fault.kind)) continue;
      if (fault.at != 0 ? fault.at != operations_ : !random_.chance(fault.chance)) continue;
      is_power_off_ = fault.kind == FaultKind::kPowerCut;
      struck_.push_back(fault.kind);
      return Fate::kPartly;
    }
    return Fate::kDone;
  }

  /// A mask of the bits that a partial operation reaches: sometimes none, sometimes all.
  std::uint32_t some_bits() {
    const std::size_t kind = random_.below(6);
    return kind == 0 ? 0 : kind == 1 ? UINT32_MAX : static_cast<std::uint32_t>(random_.next());
  }

  bool is_power_off() const { return is_power_off_; }
  void restore_power() { is_power_off_ = false; }
  std::uint64_t operations() const { return operations_; }
  std::vector<FaultKind> take_struck() { return std::exchange(struck_, {}); }

 private:
  std::vector<Fault> faults_;
  Random random_;
  std::uint64_t operations_ = 0;
  bool is_power_off_ = false;
  std::vector<FaultKind> struck_;
};

}  // namespace sysexbench
