#include <gmock/gmock.h>

#include "conformance/run/difference.hpp"
#include "conformance/run/known_failures.hpp"
#include "conformance/safety.hpp"
#include "conformance/testing/rig.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::conformance {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using namespace sysexbench::testing;

std::string outcome(Rig&& rig, const std::string& steps, const std::string& level = "must") {
  const CaseResult result = rig.run_steps(steps, level);
  return fmt::format("{} {}", name_of(result.verdict), summary_of(result));
}

TEST(Runner, FailsWhatIsMissingWrongOrExtra) {
  EXPECT_EQ(outcome(Rig("sim"), "expect F8"), "fail F8 did not come on cable 0");
  EXPECT_EQ(outcome(Rig("sim"), "send C0 01\nexpect C0 02"),
            "fail C0 01 came on cable 0 in place of C0 02");
  EXPECT_EQ(outcome(Rig("sim"), "each n in 1..3\nsend @1 C0 {n}\nmaybe @1 C0 01\nexpect nothing"),
            "fail with n=2: C0 02 came on cable 1 and should not");
  EXPECT_THAT(outcome(Rig("sim"), "send F8"), HasSubstr("fail F8 came"));
}

TEST(Runner, OrderCountsWithinACableOnly) {
  EXPECT_EQ(outcome(Rig("sim"), "send F6 F8\nsend @1 F6\nexpect @1 F6\nexpect F8\nexpect F6"),
            "pass ");
  EXPECT_THAT(outcome(Rig("sim"), "send F6 C0 01\nexpect C0 01\nexpect F6"), HasSubstr("fail"));
}

TEST(Runner, AnOptionalMessageDoesNotUseUpARequiredOne) {
  EXPECT_EQ(outcome(Rig("sim"), "send F6\nmaybe F6\nexpect F6"), "pass ");
  EXPECT_EQ(outcome(Rig("sim"), "send F0 01 02 03 F7\nexpect F0 ?? ... 03 F7"), "pass ");
}

TEST(Runner, HoldsOnlyThisEngineToItsChoices) {
  for (const char* steps : {"prefer F6", "send F6\nallow F6"}) {
    EXPECT_THAT(outcome(Rig("sim"), steps), HasSubstr("fail"));
    EXPECT_EQ(outcome(Rig(Flaw::kNone), steps), "pass ");
  }
  EXPECT_THAT(outcome(Rig(Flaw::kNone), "expect F6", "engine"), HasSubstr("skip"));
}

TEST(Runner, AMissedShouldWarnsButABrokenTransmitRuleFails) {
  EXPECT_THAT(outcome(Rig("sim"), "expect F6", "should"), HasSubstr("warn"));
  EXPECT_EQ(outcome(Rig(Flaw::kJunkInUnusedBytes), "echo 90 01 02 F6", "should"),
            "fail it sent a packet whose unused bytes are not zero");
}

TEST(Runner, MarksTheFirstDifference) {
  Rig rig(Flaw::kZeroDataTakenForPadding);
  const CaseResult result = rig.run_steps("echo F0 7D 01 00 00 00 F7");
  EXPECT_THAT(difference_lines(result.departure.value().difference.value()),
              ElementsAre("expected  04 F0 7D 01 / 04 00 00 00 / 05 F7 00 00",
                          "actual    04 F0 7D 01 / 05 F7 00 00", "                        ^^"));
  EXPECT_EQ(result.line, 6U);
}

TEST(TransmitRules, EachIsChecked) {
  const std::vector<std::pair<std::string, std::string>> breaches{
      {"09 90 3C", "fail it sent a transfer of 3 bytes"},
      {"29 90 3C 64", "fail it sent a packet on a cable that it does not declare"},
      {"00 00 00 00", "fail it sent a packet with the reserved CIN"},
      {"08 90 3C 64", "fail it sent a message whose CIN disagrees"},
      {"09 10 3C 64", "fail it sent a packet without the status"},
      {"09 90 3C 80", "fail it sent a message with a data byte above 7F"},
      {"0F F8 00 01", "fail it sent a packet whose unused bytes"},
      {"04 F0 01 F7", "fail it sent a SysEx packet whose bytes do not fit"},
      {"04 F0 F8 01", "fail it sent a SysEx packet whose bytes do not fit"},
      {"05 F7 00 00", "fail it sent SysEx bytes without an F0"},
      {"04 F0 01 02 / 09 90 3C 64 / 05 F7 00 00", "fail it sent another message inside a SysEx"},
      {"05 F8 00 00", "warn it sent real-time in CIN 5"},
      {"0F F0 00 00 / 05 F7 00 00", "warn it sent a SysEx byte in CIN F"},
      {"0F C0 00 00 / 0F 01 00 00", "warn it sent a message byte by byte"},
  };
  for (const auto& [packets, expected] : breaches) {
    const Declaration declaration{.cables = 2};
    ReplyReader reader(declaration, false);
    std::vector<Reply> replies;
    reader.read(hex(packets), replies);
    const Departure breach = reader.breach().value_or(Departure{Verdict::kPass, ""});
    EXPECT_THAT(fmt::format("{} {}", name_of(breach.verdict), breach.text), HasSubstr(expected));
  }
}

TEST(KnownFailuresFile, IsStaleOnceACasePassesOrIsGone) {
  const std::vector<Case> cases =
      select_cases(shipped_cases(), {"rx/restart", "rx/whole/two-bytes"});
  const SuiteReport faulty = Rig(Flaw::kSecondF0Appended).run(cases);
  const KnownFailures written(KnownFailures::text_for(faulty.results), "k");
  EXPECT_TRUE(written.lists("rx/restart/second-f0"));
  EXPECT_FALSE(written.lists("rx/whole/two-bytes"));
  EXPECT_THAT(written.stale_entries(cases, faulty.results), IsEmpty());

  const KnownFailures typed("What we still get wrong\n\nRX/Restart/* # soon\nrx/gone\n", "k");
  EXPECT_THAT(typed.stale_entries(cases, faulty.results),
              ElementsAre("k:4: rx/gone names no case; remove the line"));
  EXPECT_THAT(typed.stale_entries(cases, Rig(Flaw::kNone).run(cases).results).at(0),
              HasSubstr("k:3: rx/restart/* passes now"));
  EXPECT_THAT(error_of([] { KnownFailures("rx/a rx/b", "k"); }),
              HasSubstr("k:1: write one id to a line"));
}

TEST(Safety, TheFirstDataByteAfterAnF0Becomes7D) {
  Script script{{.bytes = hex("04 F0 43 10 / 1F F0 00 00 / 1F F8 00 00")},
                {.bytes = hex("16 41 F7 00")}};
  EXPECT_TRUE(keep_to_non_commercial_id(script));
  EXPECT_EQ(script[0].bytes, hex("04 F0 7D 10 / 1F F0 00 00 / 1F F8 00 00"));
  EXPECT_EQ(script[1].bytes, hex("16 7D F7 00"));
  EXPECT_FALSE(keep_to_non_commercial_id(script));
}

}  // namespace
}  // namespace sysexbench::conformance
