#pragma once

#include "conformance/fuzz/generator.hpp"
#include "conformance/run/runner.hpp"

namespace sysexbench::conformance {

struct FuzzPlan {
  std::uint64_t seed = 1;
  std::uint64_t cases = 2000;
  std::vector<Sample> samples{};
};

struct FuzzFailure {
  std::uint64_t number = 0;  ///< of the case, from 1
  Case heading;
  RunResult result;
  Script script;  ///< shrunk, with what is expected
  std::size_t packets_before = 0;
  bool repeats = true;
  std::string origin;  ///< the command that finds it again

  /// The file that `conform` runs.
  std::string vector() const;
  CaseResult as_case_result() const;
};

struct FuzzReport {
  std::uint64_t cases = 0;
  std::uint64_t packets = 0;
  std::vector<FuzzFailure> failures;  ///< the first warning, and the failure that ended the run
};

/// Called before each case, and while one is shrunk. Returning false ends the run after any
/// shrinking.
using FuzzProgress = std::function<bool(const FuzzReport& so_far, bool is_shrinking)>;

/// Ctrl-C ends it early, with all that was found.
FuzzReport fuzz(const Subject& subject, const FuzzPlan& plan, const FuzzProgress& progress = {});

}  // namespace sysexbench::conformance
