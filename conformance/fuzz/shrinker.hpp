#pragma once

#include <functional>

#include "conformance/script.hpp"

namespace sysexbench::conformance {

/// Whether a candidate still fails. It may amend the candidate.
using StillFails = std::function<bool(Script&)>;

/// Takes away and simplifies until nothing more can go, or `attempts` are used up. `input` is the
/// smallest failing script so far at every moment, also if `still_fails` throws.
void shrink(Script& input, const StillFails& still_fails, std::size_t attempts);

/// Many packets may be needed only to fill transfers, or to keep the bus too busy to read. This
/// tries the input with a packet to a transfer, and within a stall.
void shrink_in_other_forms(Script& input, bool may_stall, const StillFails& still_fails,
                           std::size_t attempts);

std::size_t packets_in(const Script& script);

}  // namespace sysexbench::conformance
