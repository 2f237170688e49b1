// The suite on one target, from the first case to the causes.
#pragma once

#include "conformance/report/suite_report.hpp"
#include "conformance/run/known_failures.hpp"
#include "conformance/run/sides.hpp"

namespace sysexbench::conformance {

struct SuiteWatcher {
  std::function<void(const CaseResult&)> on_result = [](const CaseResult&) {};
  std::function<void(std::string_view stage, std::size_t done, std::size_t total)> on_progress =
      [](std::string_view, std::size_t, std::size_t) {};
};

/// A case has the worse of its verdicts on two sides. The cases must outlive the report.
SuiteReport run_suite(const std::vector<Case>& cases, const Sides& sides,
                      const KnownFailures& known = {}, const SuiteWatcher& watcher = {});

}  // namespace sysexbench::conformance
