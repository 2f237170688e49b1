#pragma once

#include "conformance/causes/diagnosis.hpp"
#include "conformance/run/runner.hpp"

namespace sysexbench::conformance {

using Progress = std::function<void(std::size_t done, std::size_t total)>;

/// Finds the causes of the cases that went wrong, and lists each case under its own. A cause is as
/// bad as the worst of them, and known if they all are.
void explain_cases(const std::vector<CaseResult>& results, Diagnosis& diagnosis,
                   const Progress& progress);

}  // namespace sysexbench::conformance
