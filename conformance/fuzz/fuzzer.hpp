#pragma once

#include "conformance/fuzz/failure.hpp"
#include "conformance/fuzz/generator.hpp"
#include "conformance/run/known_failures.hpp"
#include "conformance/run/sides.hpp"

namespace sysexbench::conformance {

struct FuzzPlan {
  std::uint64_t seed = 1;
  std::uint64_t cases = 2000;
  std::vector<Sample> samples{};
  bool keeps_going = false;
  KnownFailures known{};  ///< the causes of its cases are steered round, and fail nothing
};

struct FuzzReport {
  std::uint64_t cases = 0;
  std::uint64_t packets = 0;
  /// The first warning, and the failure that ended the run or one for each cause.
  std::vector<FuzzFailure> failures;
  std::vector<Cause> causes;  ///< the worst first
};

/// Called before each case, and while one is shrunk. Returning false ends the run after any
/// shrinking.
using FuzzProgress = std::function<bool(const FuzzReport& so_far, bool is_shrinking)>;

/// Ctrl-C ends it early, with all that was found.
FuzzReport fuzz(const Sides& sides, const FuzzPlan& plan, const FuzzProgress& progress = {});

}  // namespace sysexbench::conformance
