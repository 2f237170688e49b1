// What goes into one fuzz case. Each case draws only a few ingredients: a case with everything in
// it has no clean stretch on which a stack could be held to anything.
#pragma once

#include <bitset>

#include "sim/base/random.hpp"
#include "sim/target/abilities.hpp"
#include "sim/target/declaration.hpp"

namespace sysexbench::conformance {

enum class Ingredient : std::uint8_t {
  // What any target can be given.
  kShortMessages,
  kSeveralCables,
  kLongSysex,
  kPlainData,
  kRepeats,
  kPauses,
  kOverflow,
  kBriefStalls,
  kLongStalls,
  kResets,
  kFlood,
  // Legal, in raw packets.
  kRealTimeWithin,
  kSysexSingly,
  kMessagesSingly,
  kFiller,
  kEmptyTransfers,
  // Faulty.
  kNoEnd,
  kNoStart,
  kInterruption,
  kBadCable,
  kReservedCin,
  kDirtyPadding,
  kLostPackets,
  kCorruption,
  kShortTransfers,
};

class Recipe {
 public:
  Recipe(Random& random, const Declaration& declaration, const Abilities& abilities) {
    using enum Ingredient;
    for (std::size_t i = 0; i < chosen_.size(); ++i) {
      const auto ingredient = static_cast<Ingredient>(i);
      chosen_[i] =
          random.chance(chance_of(ingredient)) && (abilities.raw_packets || ingredient <= kFlood);
    }
    keep(kOverflow, declaration.max_sysex != 0);
    keep(kPauses, abilities.pauses);
    keep(kBriefStalls, abilities.stalls && !abilities.is_real);
    keep(kLongStalls, abilities.stalls && abilities.pauses);
    keep(kResets, abilities.resets);
  }

  bool has(Ingredient ingredient) const { return chosen_[static_cast<std::size_t>(ingredient)]; }

 private:
  static double chance_of(Ingredient ingredient) {
    using enum Ingredient;
    if (ingredient == kShortMessages || ingredient == kSeveralCables) return 0.5;
    if (ingredient == kFlood) return 0.015;
    if (ingredient >= kOverflow && ingredient <= kResets) return 0.12;
    return ingredient < kNoEnd ? 0.25 : ingredient <= kInterruption ? 0.15 : 0.06;
  }

  void keep(Ingredient ingredient, bool is_possible) {
    if (!is_possible) chosen_.reset(static_cast<std::size_t>(ingredient));
  }

  std::bitset<static_cast<std::size_t>(Ingredient::kShortTransfers) + 1> chosen_;
};

}  // namespace sysexbench::conformance
