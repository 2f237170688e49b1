#include "conformance/report/suite_report.hpp"

#include "conformance/run/difference.hpp"
#include "sim/base/text.hpp"

namespace sysexbench::conformance {

std::size_t SuiteReport::count(Verdict verdict) const {
  return static_cast<std::size_t>(
      std::count_if(results.begin(), results.end(),
                    [&](const CaseResult& result) { return result.verdict == verdict; }));
}

std::size_t SuiteReport::known_count() const {
  return static_cast<std::size_t>(std::count_if(
      results.begin(), results.end(), [](const CaseResult& result) { return result.is_known; }));
}

bool SuiteReport::is_green() const {
  return stale.empty() &&
         std::none_of(results.begin(), results.end(), [](const CaseResult& result) {
           return is_failure(result.verdict) && !result.is_known;
         });
}

std::string SuiteReport::tally() const {
  std::vector<std::string> parts;
  for (const Verdict verdict : kVerdicts) {
    if (verdict == Verdict::kPass || count(verdict) != 0) {
      parts.push_back(fmt::format("{} {}", count(verdict), name_of(verdict)));
    }
  }
  const std::string known = known_count() == 0 ? "" : fmt::format(" ({} known)", known_count());
  return join(parts, ", ") + known;
}

std::string SuiteReport::tally_by_input() const {
  std::array<std::size_t, 2> failures{};
  for (const CaseResult& result : results)
    failures[result.is_input_legal ? 0 : 1] += is_failure(result.verdict) ? 1U : 0U;
  if (failures[0] + failures[1] == 0) return {};
  return fmt::format("Failures on legal input: {}; on input that no correct host sends: {}",
                     failures[0], failures[1]);
}

std::vector<std::string> explanation_of(const CaseResult& result) {
  std::vector<std::string> lines{summary_of(result)};
  for (const Direction direction : {Direction::kOut, Direction::kIn}) {
    std::string_view label = direction == Direction::kOut ? "sent" : "received";
    for (const std::string& transfer : latest_transfers(result.trace, direction))
      lines.push_back(fmt::format("{:<10}{}", std::exchange(label, ""), transfer));
  }
  if (result.departure && result.departure->difference) {
    for (std::string& line : difference_lines(*result.departure->difference))
      lines.push_back(std::move(line));
  }
  lines.push_back("rule      " + result.of->rule);
  lines.push_back("harm      " + result.of->harm);
  if (!result.of->basis.empty()) lines.push_back("basis     " + result.of->basis);
  if (!result.of->file.empty())
    lines.push_back(fmt::format("at        {}:{}", result.of->file, result.line));
  return lines;
}

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char letter : printable(text)) {
    switch (letter) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      case '\'': escaped += "&#39;"; break;
      default: escaped += letter;
    }
  }
  return escaped;
}

}  // namespace sysexbench::conformance
