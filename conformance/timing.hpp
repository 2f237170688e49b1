// The allowances that every target gets; docs/conformance.md states them.
#pragma once

#include <algorithm>

#include "sim/target/abilities.hpp"
#include "sim/target/declaration.hpp"

namespace sysexbench::conformance {

/// How long an answer may take, on top of a millisecond for each packet sent.
inline constexpr Millis kPatience{1000};

/// How long a target is listened to for what it must not send.
inline constexpr Millis kQuietTime{12};

/// While IN is left unread for no longer than this, nothing may be lost.
inline constexpr Millis kBriefStall{10};

/// By how much a timeout may be late, as a periodic task is what watches it.
inline Millis grace_of(const Declaration& declaration, const Abilities& abilities) {
  return std::clamp(declaration.timeout / 10, Millis{10}, Millis{100}) + abilities.tolerance;
}

}  // namespace sysexbench::conformance
