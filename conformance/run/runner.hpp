// Runs one case on one target.
#pragma once

#include "conformance/run/session.hpp"
#include "conformance/vectors/vector_file.hpp"

namespace sysexbench::conformance {

struct CaseResult {
  const Case* of = nullptr;
  Verdict verdict = Verdict::kPass;
  std::string text{};  ///< what went wrong, or why it was skipped
  std::size_t runs = 0;
  bool is_known = false;  ///< a failure that the known-failures file lists

  // Of the run that went wrong.
  std::string values{};
  std::size_t line = 0;
  std::optional<Difference> difference{};
  Trace trace{};
};

/// Every run ends with a SysEx and a note on each cable that it used, to see the target recover.
/// Throws Error for a mistake in the case.
CaseResult run_case(const Case& wanted, const Subject& subject);

/// "with n=7: …", or the text alone.
std::string summary_of(const CaseResult& result);

/// The last few transfers to the target, a line each.
std::vector<std::string> latest_input(const Trace& trace);

}  // namespace sysexbench::conformance
