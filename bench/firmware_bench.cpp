// The engine's budgets on a Cortex-M4, and what the images take. Every count repeats exactly.
#include "bench/firmware/measures.hpp"

namespace sysexbench::bench {
namespace {

void measure_firmware(Scorecard& card) {
  CountedFirmware firmware(SYSEXBENCH_IMAGES "/testing/counted.elf");
  measure_throughput(card, firmware);
  measure_latency(card, firmware);
  CountedFirmware small(SYSEXBENCH_IMAGES "/testing/counted-small.elf");
  note_throughput("-Os", small);
  note_latency("-Os", small);
  measure_sizes(card, firmware);
  fmt::print("* estimated from the Cortex-M4's documented timings, with no wait states\n");
}

}  // namespace
}  // namespace sysexbench::bench

int main() { return sysexbench::bench::run_benchmark(sysexbench::bench::measure_firmware); }
