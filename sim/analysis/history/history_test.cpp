#include <gmock/gmock.h>

#include "sim/analysis/history/history_recorder.hpp"
#include "sim/analysis/history/lane_state.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

constexpr Lane kFirstLane{{}, Direction::kOut, Cable{0}};

TEST(History, ClockWithinASysexDoesNotPutItsTimeoutOff) {
  HistoryRecorder recorder({});
  recorder.feed({.time = Millis{100}, .bytes = hex("04 F0 7D 01")});
  recorder.feed({.time = Millis{400}, .bytes = hex("0F F8 00 00")});
  recorder.advance_to(Millis{2000});
  const History& history = recorder.history();
  EXPECT_EQ(state_at(history, kFirstLane, {2, Millis{500}}).time_left, Millis{600});
  EXPECT_EQ(state_at(history, kFirstLane, {3, Millis{1100}}).cause, "timeout");
  EXPECT_EQ(history.moments_until(Millis{1099}), 2U);
}

TEST(History, TheOldestIsDroppedAndAnEarlierSnapshotStaysWhole) {
  constexpr std::size_t kRoom = 500'000;
  HistoryRecorder recorder({});
  Snapshot early;
  for (int i = 0; i < 20'000; ++i) {
    recorder.feed({.time = Millis{i}, .bytes = hex("04 F0 7D 01 05 F7 00 00")});
    recorder.keep_within(kRoom);
    if (i == 0) early = recorder.snapshot();
  }
  const History& history = recorder.history();
  EXPECT_LE(history.memory(), kRoom);
  EXPECT_GT(history.entries.size(), 1000U);
  EXPECT_EQ(state_at(history, kFirstLane, {history.moments.end(), history.end_time}).sysex,
            20'000U);
  EXPECT_EQ(to_hex(history.event(history.entries.first()).data), "F07D01F7");
  EXPECT_EQ(to_hex(early->event(0).data), "F07D01F7");
  EXPECT_EQ(early->entries.size(), 1U);
}

TEST(History, AFindingNamesTheByteAtFault) {
  for (const auto& [packets, byte] : {std::pair("04 F0 01 F0", 3),
                                      {"04 F0 01 02 04 03 90 04", 2},
                                      {"09 90 3C 80", 3},
                                      {"08 90 3C 64", 0},
                                      {"0C C0 05 01", 3},
                                      {"04 01 02 03", 1},
                                      {"01 00 00 01", 0},
                                      {"04 F0 01 02 06 03 04 00", 2}}) {
    HistoryRecorder recorder({});
    recorder.feed({.bytes = hex(packets)});
    ASSERT_FALSE(recorder.history().findings.empty()) << packets;
    EXPECT_EQ(recorder.history().event(recorder.history().findings[0]).byte_at_fault, byte)
        << packets;
  }
}

}  // namespace
}  // namespace sysexbench::testing
