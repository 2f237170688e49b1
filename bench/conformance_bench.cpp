// The suite's and the fuzzer's speed, and the engine against the reference model at full breadth.
#include "bench/measure.hpp"
#include "conformance/fuzz/fuzzer.hpp"
#include "conformance/testing/exhaustive.hpp"
#include "conformance/testing/rig.hpp"

namespace sysexbench::bench {
namespace {

using conformance::FuzzReport;

// Fuzzes for as long as `goes_on` says, and returns the seconds that it took.
double fuzz_while(const std::string& target, FuzzReport& report,
                  const std::function<bool(const FuzzReport&, double)>& goes_on) {
  const testing::Rig rig(target);
  const auto start = std::chrono::steady_clock::now();
  const auto seconds = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  report = rig.fuzz({.cases = UINT64_MAX},
                    [&](const FuzzReport& so_far, bool) { return goes_on(so_far, seconds()); });
  if (!report.failures.empty()) throw Error("{}", report.failures[0].vector());
  return seconds();
}

void measure_conformance(Scorecard& card) {
  card.at_most("the whole suite on sim", median_of(9, {kProgram, "conform"}, "/dev/null").seconds,
               "s", 2);

  FuzzReport report;
  fuzz_while("exec:python3 '" SYSEXBENCH_SOURCE "/conformance/testing/echo_adapter.py'", report,
             [](const FuzzReport&, double seconds) { return seconds < 3; });
  card.at_least("fuzz cases through a Python adapter in 3 s", static_cast<double>(report.cases),
                "cases", testing::kFuzzBudget);

  const double seconds = fuzz_while(
      "sim", report, [](const FuzzReport& so_far, double) { return so_far.packets < 100'000'000; });
  const double millions = static_cast<double>(report.packets) / 1e6;
  Scorecard::note("fuzzed packets on which engine and model agree", millions, "million");
  card.at_least("a second, on sim", millions / seconds, "million", 1);

  const testing::Agreement agreement = compare_every_three_packets(testing::Breadth::kFull);
  if (!agreement.first_disagreement.empty())
    throw Error("they disagree on {}", agreement.first_disagreement);
  Scorecard::note(fmt::format("they agree on every three of {} packets", agreement.packets),
                  static_cast<double>(agreement.sequences) / 1e6, "million sequences");
}

}  // namespace
}  // namespace sysexbench::bench

int main() { return sysexbench::bench::run_benchmark(sysexbench::bench::measure_conformance); }
