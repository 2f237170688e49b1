// For a target that does not echo: a request whose answer shows that it is still itself.
#pragma once

#include "conformance/run/subject.hpp"

namespace sysexbench::conformance {

/// Learns what the probe is answered with. Without a declared probe it tries an identity request,
/// also on a foreign stack that turns out to echo nothing. Returns what the user should know of
/// that, if anything. Throws Error if a declared probe gets no answer.
std::string learn_probe(Subject& subject);

}  // namespace sysexbench::conformance
