#pragma once

#include "conformance/run/session.hpp"

namespace sysexbench::conformance {

/// Plays input that expects nothing yet, and holds the target to what the reference model makes of
/// it at the times when it really crossed the bus. `annotated`, if given, gets the steps up to a
/// failure with those expectations among them, ready to be a vector.
RunResult judge(const Script& input, const Subject& subject, Script* annotated = nullptr);

}  // namespace sysexbench::conformance
