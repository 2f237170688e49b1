// Finds the traits of an input, and writes it anew without some of them. One pass does both, so
// that what is found and what is removed cannot drift apart.
#pragma once

#include "conformance/run/subject.hpp"
#include "conformance/script.hpp"
#include "conformance/traits/avoidance.hpp"

namespace sysexbench::conformance {

/// As much like `input` as it can be. Expectations are left out.
Script without(const Script& input, const Avoidance& avoidance, const Subject& subject);

Traits traits_of(const Script& input, const Subject& subject);

/// Whether a correct host could send it.
inline bool is_legal(const Script& input, const Subject& subject) {
  return !traits_of(input, subject).has_any_of(faulty_traits());
}

/// The sizes of the messages that begin in it.
std::vector<std::size_t> message_sizes_in(const Script& input);

}  // namespace sysexbench::conformance
