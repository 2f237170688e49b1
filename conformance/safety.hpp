// Random SysEx can overwrite a real instrument's memory. Under the non-commercial id 7D it cannot.
#pragma once

#include "conformance/run/subject.hpp"
#include "conformance/script.hpp"

namespace sysexbench::conformance {

/// Makes 7D the first data byte after every F0 that the script sends. Returns true if that changed
/// anything.
bool keep_to_non_commercial_id(Script& script);

/// Spoils the reference device's own commands, which would switch its loopback off.
void avoid_bench_control(Script& script);

/// With whichever of the above the target needs.
Script harmless(Script script, const Subject& subject);

}  // namespace sysexbench::conformance
