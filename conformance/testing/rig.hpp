// Test support: a device on a bus of its own, ready for the suite or the fuzzer.
#pragma once

#include "conformance/report/suite_report.hpp"
#include "conformance/testing/echo_device.hpp"
#include "conformance/vectors/library.hpp"
#include "sim/backends/open_target.hpp"
#include "sim/base/text.hpp"
#include "sim/client/identify.hpp"

namespace sysexbench::testing {

class Rig {
 public:
  explicit Rig(std::unique_ptr<Target> opened)
      : target(std::move(opened)), subject{target.get(), learn_declaration(*target)} {}
  explicit Rig(std::string_view name, const TargetOptions& options = {})
      : Rig(open_target(name, options)) {}
  explicit Rig(Flaw flaw, const Choices& choices = {})
      : Rig(std::make_unique<VirtualBus>(std::make_unique<EchoDevice>(flaw, choices))) {}

  conformance::SuiteReport run(const std::vector<conformance::Case>& cases) const {
    conformance::SuiteReport report{"rig", subject.declaration, {}, {}};
    for (const conformance::Case& each : cases) report.results.push_back(run_case(each, subject));
    return report;
  }

  /// Of one case that consists of `steps`.
  conformance::CaseResult run_steps(const std::string& steps, const std::string& level = "must") {
    cases_ = conformance::parse_vectors(
        "sysexbench-vectors 1\ncase t\nlevel " + level + "\nrule r\nharm h\n" + steps, "t.vec");
    return run_case(cases_[0], subject);
  }

  std::unique_ptr<Target> target;
  conformance::Subject subject;

 private:
  std::vector<conformance::Case> cases_;
};

inline const std::vector<conformance::Case>& shipped_cases() {
  static const std::vector<conformance::Case> cases = conformance::load_cases();
  return cases;
}

/// A line for each case that did not pass and was not skipped.
inline std::vector<std::string> problems_in(const conformance::SuiteReport& report) {
  std::vector<std::string> lines;
  for (const conformance::CaseResult& result : report.results) {
    if (result.verdict < conformance::Verdict::kWarn) continue;
    lines.push_back(
        fmt::format("{} {}: {}", name_of(result.verdict), result.of->id, summary_of(result)));
  }
  return lines;
}

}  // namespace sysexbench::testing
