// Test support: a device on a bus of its own, ready for the suite or the fuzzer.
#pragma once

#include "conformance/fuzz/fuzzer.hpp"
#include "conformance/suite.hpp"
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
  explicit Rig(Flaw flaw, const Choices& choices = {}) : Rig(std::vector{flaw}, choices) {}
  explicit Rig(const std::vector<Flaw>& flaws, const Choices& choices = {})
      : Rig(std::make_unique<VirtualBus>(std::make_unique<EchoDevice>(flaws, choices))) {}

  conformance::SuiteReport run(const std::vector<conformance::Case>& cases) const {
    return run_suite(cases, conformance::Sides(subject));
  }

  conformance::FuzzReport fuzz(const conformance::FuzzPlan& plan,
                               const conformance::FuzzProgress& progress = {}) const {
    return conformance::fuzz(conformance::Sides(subject), plan, progress);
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

inline std::vector<std::string> texts_of(const std::vector<conformance::Cause>& causes) {
  std::vector<std::string> texts(causes.size());
  std::transform(causes.begin(), causes.end(), texts.begin(),
                 std::mem_fn(&conformance::Cause::text));
  return texts;
}

inline std::string evidence_of(const std::vector<conformance::Cause>& causes) {
  std::string text;
  for (const conformance::Cause& cause : causes)
    text += cause.text() + "\n" + join(explanation_of(cause), "\n") + "\n";
  return text;
}

/// The failures that no cause lists.
inline std::vector<std::string> unexplained_in(const conformance::SuiteReport& report) {
  std::vector<std::string> ids;
  for (const conformance::CaseResult& result : report.results) {
    const auto lists_it = [&](const conformance::Cause& cause) {
      return std::count(cause.cases.begin(), cause.cases.end(), result.of->id) != 0;
    };
    if (is_failure(result.verdict) &&
        std::none_of(report.causes.begin(), report.causes.end(), lists_it))
      ids.push_back(result.of->id);
  }
  return ids;
}

}  // namespace sysexbench::testing
