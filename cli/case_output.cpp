#include "cli/case_output.hpp"

#include "sim/base/text.hpp"

namespace sysexbench::cli {

using conformance::CaseResult;
using conformance::Verdict;

JsonObject case_json(const CaseResult& result, std::string_view target) {
  JsonObject line = json_line("case");
  line.add("id", result.of->id).add("verdict", name_of(result.verdict));
  line.add("level", name_of(result.of->level)).add("target", target);
  line.add("rule", result.of->rule).add("harm", result.of->harm);
  if (result.verdict != Verdict::kPass) line.add("text", summary_of(result));
  if (result.is_known) line.add("known", true);
  if (result.line != 0) line.add("file", result.of->file).add("line", result.line);
  if (const std::optional<conformance::Difference>& difference = result.difference) {
    line.add("expected", join(difference->expected, ""))
        .add("actual", join(difference->actual, ""));
    line.add("first_difference", difference->first);
  }
  return line;
}

void print_verdict(Console& console, const CaseResult& result) {
  const Colour colour = result.verdict == Verdict::kPass                      ? Colour::kGreen
                        : result.verdict == Verdict::kSkip                    ? Colour::kDim
                        : result.verdict == Verdict::kWarn || result.is_known ? Colour::kYellow
                                                                              : Colour::kRed;
  const std::string remark = result.is_known                    ? "  (known)"
                             : result.verdict == Verdict::kSkip ? "  (" + result.text + ")"
                                                                : "";
  console.write_line(console.paint(colour, fmt::format("{:<6}", name_of(result.verdict))) +
                     result.of->id + console.paint(Colour::kDim, printable(remark)));
}

void print_indented(Console& console, const std::vector<std::string>& lines) {
  for (const std::string& line : lines) console.write_line("      " + printable(line));
  console.write_line("");
}

}  // namespace sysexbench::cli
