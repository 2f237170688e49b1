// The engine against the reference model. `./dev bench conformance` does the same at full breadth.
#include <gmock/gmock.h>

#include "conformance/fuzz/fuzzer.hpp"
#include "conformance/testing/exhaustive.hpp"
#include "conformance/testing/rig.hpp"

namespace sysexbench::testing {
namespace {

TEST(Agreement, OnEverySequenceOfThreePackets) {
  const Agreement agreement = compare_every_three_packets(Breadth::kQuick);
  EXPECT_EQ(agreement.first_disagreement, "");
  EXPECT_GT(agreement.sequences, 2'000'000U);
}

TEST(Agreement, OnFuzzedTraffic) {
  const conformance::FuzzReport report = Rig("sim").fuzz({.seed = 7, .cases = 12'000});
  for (const conformance::FuzzFailure& failure : report.failures) ADD_FAILURE() << failure.vector();
  EXPECT_GT(report.packets, 1'000'000U);
}

}  // namespace
}  // namespace sysexbench::testing
