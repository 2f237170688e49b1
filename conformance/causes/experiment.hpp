// Finds out what a failure needs, by taking things away until it is gone.
#pragma once

#include "conformance/causes/cause.hpp"

namespace sysexbench::conformance {

/// Rids an input of what is already known to fail.
using Steering = std::function<Script(const Script&)>;

/// Makes it harmless, and judges it by the reference model.
RunResult try_input(Script input, const Subject& subject, Script* annotated = nullptr);

/// The cause of a failing input, or nothing if it does not fail on a target that has been
/// restarted.
std::optional<Cause> find_cause(const Script& input, const Subject& subject, const Steering& steer,
                                const Traits& known);

}  // namespace sysexbench::conformance
