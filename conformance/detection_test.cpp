// The suite and the fuzzer catch every faulty device, and pass every correct one.
#include <gmock/gmock.h>

#include "conformance/fuzz/fuzzer.hpp"
#include "conformance/fuzz/shrinker.hpp"
#include "conformance/testing/rig.hpp"
#include "sim/os/terminal.hpp"

namespace sysexbench::conformance {
namespace {

using ::testing::AnyOf;
using ::testing::IsEmpty;
using ::testing::SizeIs;
using namespace sysexbench::testing;

struct FaultyDevice {
  const char* name;
  Flaw flaw;
  const char* caught_by;
  std::size_t least_packets;  // that show the fault; SIZE_MAX where the attempts run out first
};

// clang-format off
constexpr std::array kFaultyDevices = std::to_array<FaultyDevice>({
  {"OnePacketMessageLost", Flaw::kOnePacketMessageLost, "rx/whole/two-bytes", 1},
  {"WrongEndingForSomeLengths", Flaw::kWrongEndingForSomeLengths, "rx/length/every-length", 17},
  {"F7InCin4ThenSecondEnd", Flaw::kF7InCin4ThenSecondEnd, "tx/packets/ending-in-cin-7", 2},
  {"EndWithoutF7ThenLoneF7", Flaw::kEndWithoutF7ThenLoneF7, "tx/packets/ending-holds-f7", 2},
  {"ContinuationsDropped", Flaw::kContinuationsDropped, "rx/whole/continuation", 3},
  {"JunkInUnusedBytes", Flaw::kJunkInUnusedBytes, "tx/packets/padding-of-messages", 2},
  {"CableNumberLost", Flaw::kCableNumberLost, "rx/cable/end-packet-keeps-cable", 2},
  {"CablesShareState", Flaw::kCablesShareState, "rx/cable/every-pair", 2},
  {"SingleByteDataDropped", Flaw::kSingleByteDataDropped, "rx/single/data-within", 3},
  {"ClockBreaksSysex", Flaw::kClockBreaksSysex, "rx/real-time/within-sysex", 3},
  {"ClockInCin5BreaksSysex", Flaw::kClockInCin5BreaksSysex, "rx/real-time/within-sysex-in-cin-5", 3},
  {"TuneRequestTakenForSysex", Flaw::kTuneRequestTakenForSysex, "rx/message/tune-request", 1},
  {"PaddingLosesMessageBefore", Flaw::kPaddingLosesMessageBefore, "rx/transfer/filler-after", 2},
  {"ZeroDataTakenForPadding", Flaw::kZeroDataTakenForPadding, "rx/whole/zeros-are-data", 3},
  {"SecondF0Appended", Flaw::kSecondF0Appended, "rx/restart/second-f0", 2},
  {"DeafAfterStrayF0", Flaw::kDeafAfterStrayF0, "rx/interrupt/stray-f0", 2},
  {"WaitsForEver", Flaw::kWaitsForEver, "rx/timeout/beyond", 2},
  {"CutMessageShownAsWhole", Flaw::kCutMessageShownAsWhole, "rx/length/above-the-limit", 86},
  {"OverwritesUnreadInput", Flaw::kOverwritesUnreadInput, "flow/load/sixteen-kilobytes", 9},
  {"HolesInLongOutput", Flaw::kHolesInLongOutput, "flow/stall/busy-now-and-then", 18},
  {"EncoderStuckInSysex", Flaw::kEncoderStuckInSysex, "flow/stall/note-after-lost-sysex", 18},
  {"FreezesUntilPortOpens", Flaw::kFreezesUntilPortOpens, "flow/stall/no-forged-end", 1},
  {"AssumesMessagePerTransfer", Flaw::kAssumesMessagePerTransfer, "rx/transfer/every-split", 2},
  {"EmptyTransferKillsInput", Flaw::kEmptyTransferKillsInput, "rx/transfer/empty-first", 1},
  {"BufferChangesInFlight", Flaw::kBufferChangesInFlight, "tx/packets/back-to-back", 2},
  {"NoteInsideOutgoingSysex", Flaw::kNoteInsideOutgoingSysex, "tx/packets/note-waits-for-f7", 18},

  {"TimerMissesItsWrap", Flaw::kTimerMissesItsWrap, "rx/timeout/long-silence", 2},
  {"ClockRefreshesTimer", Flaw::kClockRefreshesTimer, "rx/timeout/clock-does-not-count", 3},
  {"Every256thSysexLost", Flaw::kEvery256thSysexLost, "flow/load/one-by-one", SIZE_MAX},
  {"RestartOnHighCableLeaksRoom", Flaw::kRestartOnHighCableLeaksRoom, "rx/restart/whole-buffer-again", 87},
  {"RepeatedTransferTakenForRetry", Flaw::kRepeatedTransferTakenForRetry, "flow/load/clocks", 34},
  {"SystemResetClearsOtherCables", Flaw::kSystemResetClearsOtherCables, "rx/cable/any-message-elsewhere", 3},
  {"EndAfterClockInLastSlotLost", Flaw::kEndAfterClockInLastSlotLost, "rx/transfer/every-neighbour-in-every-place", 16},
  {"RunningStatusSurvivesReset", Flaw::kRunningStatusSurvivesReset, "rx/reset/ends-running-status", 2},
  {"FullMessageSpoilsNextCable", Flaw::kFullMessageSpoilsNextCable, "rx/cable/all-full-at-once", 88},
  {"MakerZeroNeedsFourBytes", Flaw::kMakerZeroNeedsFourBytes, "rx/whole/every-maker-however-short", 2},
});
// clang-format on

class Faulty : public ::testing::TestWithParam<FaultyDevice> {};

TEST_P(Faulty, IsCaughtByItsCase) {
  const std::vector<Case> cases = select_cases(shipped_cases(), {GetParam().caught_by});
  EXPECT_TRUE(is_failure(Rig(GetParam().flaw).run(cases).results.at(0).verdict));
}

TEST_P(Faulty, IsFoundByTheFuzzerShrunkAndSaved) {
  const Rig rig(GetParam().flaw);
  const FuzzReport report = rig.fuzz({.cases = kFuzzBudget});
  ASSERT_EQ(report.failures.size(), 1U);
  const FuzzFailure& failure = report.failures[0];
  EXPECT_LE(packets_in(failure.script), GetParam().least_packets) << failure.vector();

  const std::vector<Case> saved = parse_vectors(failure.vector(), "saved.vec");
  EXPECT_TRUE(is_failure(Rig(GetParam().flaw).run(saved).results.at(0).verdict));
  EXPECT_EQ(Rig(Flaw::kNone).run(saved).tally(), "1 pass") << failure.vector();
  EXPECT_EQ(Rig("sim").run(saved).tally(), "1 pass") << failure.vector();
}

TEST_P(Faulty, HasOneOrTwoCauses) {
  const SuiteReport report = Rig(GetParam().flaw).run(shipped_cases());
  const FuzzReport fuzzed = Rig(GetParam().flaw).fuzz({.cases = kFuzzBudget, .keeps_going = true});
  for (const std::vector<Cause>& causes : {report.causes, fuzzed.causes}) {
    EXPECT_THAT(texts_of(causes), SizeIs(AnyOf(1, 2))) << evidence_of(causes);
  }
  EXPECT_THAT(unexplained_in(report), IsEmpty());
  EXPECT_EQ(fuzzed.cases, kFuzzBudget);
}

INSTANTIATE_TEST_SUITE_P(, Faulty, ::testing::ValuesIn(kFaultyDevices),
                         [](const auto& tested) { return tested.param.name; });

struct CorrectDevice {
  const char* name;
  Choices choices;
};

std::vector<CorrectDevice> correct_devices() {
  using enum Choices::Interrupted;
  return {
      {"Plain", {}},
      {"OneCableNoLimitNoTimeout",
       {.declaration = {}, .interrupted = kClosed, .ignores_undefined_real_time = true}},
      {"SixteenCablesSlowAndSmall",
       {.declaration = {.cables = 16, .max_sysex = 64, .timeout = Millis{200}},
        .interrupted = kGoesOn,
        .packets_per_transfer = 1,
        .transfers_per_milli = 1,
        .drops_short_transfers = true}},
      {"LargeChattyAndImpatient",
       {.declaration = {.cables = 2, .max_sysex = 5000, .timeout = Millis{30'000}},
        .interrupted = kClosed,
        .sends_active_sensing = true,
        .gives_up_output = true}},
      {"NoteOffForReleaseAndOneCableForAll",
       {.declaration = {},
        .echoes_release_as_note_off = true,
        .takes_any_cable_for_the_first = true}},
      {"HighSpeed",
       {.declaration = {.cables = 2, .max_transfer = 512}, .packets_per_transfer = 128}},
      {"PassesThrough",
       {.declaration = {.cables = 2, .passes_through = true}, .forwards_packets = true}},
      {"SpeaksUnasked",
       {.declaration = {.cables = 2, .unasked = {{0xF0, 0x00, 0x21}}},
        .announcement = {0xF0, 0x00, 0x21, 0x05, 0x06, 0xF7}}},
      {"PrintsLikeMios32",
       {.announcement = {0xF0, 0x00, 0x00, 0x7E, 0x32, 0x00, 0x0D, 0x40, 'o', 'k', 0xF7}}},
      {"OnlyAnswersIdentity", {.identity = {0xF0, 0x7E, 0x01, 0x06, 0x02, 0x7D, 0x01, 0x02, 0xF7}}},
  };
}

class Correct : public ::testing::TestWithParam<CorrectDevice> {};

TEST_P(Correct, PassesTheSuite) {
  const SuiteReport report = Rig(Flaw::kNone, GetParam().choices).run(shipped_cases());
  EXPECT_THAT(problems_in(report), IsEmpty());
  EXPECT_GE(report.count(Verdict::kPass), 120U);
}

TEST_P(Correct, PassesTheFuzzer) {
  const std::uint64_t cases =
      parse_unsigned(os::environment("SYSEXBENCH_FUZZ_CASES")).value_or(5000);
  const FuzzReport report = Rig(Flaw::kNone, GetParam().choices).fuzz({.cases = cases});
  for (const FuzzFailure& failure : report.failures) ADD_FAILURE() << failure.vector();
  EXPECT_EQ(report.cases, cases);
}

INSTANTIATE_TEST_SUITE_P(, Correct, ::testing::ValuesIn(correct_devices()),
                         [](const auto& tested) { return tested.param.name; });

TEST(Suite, TheEnginePassesEveryCase) {
  const SuiteReport report = Rig("sim").run(shipped_cases());
  EXPECT_THAT(problems_in(report), IsEmpty());
  EXPECT_GE(report.count(Verdict::kPass), 150U);
}

TEST(Suite, ALateTimeoutIsOnlyAWarning) {
  const std::vector<Case> cases = select_cases(shipped_cases(), {"rx/timeout"});
  const SuiteReport report = Rig(Flaw::kNone, {.checks_timeout_on_ticks_only = true}).run(cases);
  EXPECT_THAT(problems_in(report),
              ::testing::ElementsAre(::testing::StartsWith("warn rx/timeout/just-beyond")));
}

}  // namespace
}  // namespace sysexbench::conformance
