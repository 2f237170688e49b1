#pragma once

#include "conformance/model/expectation.hpp"
#include "conformance/run/verdict.hpp"
#include "sim/target/target.hpp"

namespace sysexbench::conformance {

enum class Profile : std::uint8_t { kAll, kLegal };

/// A target, with what it is held to.
struct Subject {
  Target* target = nullptr;
  Declaration declaration;
  bool has_leave_to_overwrite = false;  ///< from the owner of a real device
  Profile profile = Profile::kAll;
  /// Of a target that does not echo: what it answered its probe with at first.
  std::vector<Expectation> probe_answers{};
  /// Faults in its packing that are known, and would hide all else.
  Breaches forgiven{};
  /// "receiving" or "sending", where those are judged apart.
  std::string_view side{};

  Abilities abilities() const {
    Abilities abilities = target->abilities();
    abilities.may_overwrite = abilities.may_overwrite || has_leave_to_overwrite;
    return abilities;
  }
};

}  // namespace sysexbench::conformance
