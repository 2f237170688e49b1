#pragma once

#include "conformance/traits/trait.hpp"
#include "sim/base/transfer.hpp"

namespace sysexbench::conformance {

/// What an input is to be rid of.
struct Avoidance {
  Traits traits{};
  std::size_t long_from = 7;    ///< bytes, for kLongSysex
  std::size_t many_from = 2;    ///< messages, for kManyMessages
  bool is_slow_motion = false;  ///< for kBurst: each packet gets a transfer of its own
  Millis pause{1000};           ///< for kBackToBack
};

/// Notes each trait that is met, and says whether it has to go.
class TraitLog {
 public:
  explicit TraitLog(const Avoidance& avoidance) : avoidance_(&avoidance) {}

  bool must_avoid(Trait trait) {
    if (!avoids(trait)) met_.add(trait);
    return avoids(trait);
  }
  bool avoids(Trait trait) const { return avoidance_->traits.has(trait); }
  const Avoidance& avoidance() const { return *avoidance_; }
  const Traits& met() const { return met_; }

 private:
  const Avoidance* avoidance_;
  Traits met_;
};

}  // namespace sysexbench::conformance
