#include <gtest/gtest.h>

#include "sysex/testing/recorded_receiver.hpp"

namespace sysex::testing {
namespace {

class Timeout : public ::testing::TestWithParam<Ticks> {
 protected:
  Timeout() { receiver_.feed("04 F0 01 02", at(0)); }
  static Ticks at(Ticks elapsed) { return GetParam() + elapsed; }

  RecordedReceiver receiver_;
};

TEST_P(Timeout, AllowsExactlyItsLengthBetweenAnyTwoPackets) {
  EXPECT_EQ(receiver_.poll(at(1000)), Lines{});
  receiver_.feed("04 03 04 05", at(1000));
  receiver_.feed("0F 06 00 00", at(2000));
  EXPECT_EQ(receiver_.feed("05 F7 00 00", at(3000)), Lines{"0: F0 01 02 03 04 05 06 F7"});
}

TEST_P(Timeout, IsCheckedOnArrival) {
  EXPECT_EQ(receiver_.feed("04 03 04 05 / 05 F7 00 00", at(1001)),
            (Lines{"0! timeout", "0! no-start"}));
}

TEST_P(Timeout, IsCheckedByPollingAndReportedOnce) {
  EXPECT_EQ(receiver_.poll(at(1001)), Lines{"0! timeout"});
  EXPECT_EQ(receiver_.state(), RxState::kIdle);
  EXPECT_EQ(receiver_.poll(at(5000)), Lines{});
}

TEST_P(Timeout, IsNotRefreshedByRealTimeOrOtherCables) {
  receiver_.feed("0F F8 00 00 / 05 F8 00 00 / 04 F8 F8 F8 / 17 F0 01 F7", at(900));
  EXPECT_EQ(receiver_.poll(at(1001)), Lines{"0! timeout"});
}

TEST_P(Timeout, EndsTheDiscardingOfADroppedMessageSilently) {
  receiver_.feed("09 90 3C 64 / 04 03 04 05", at(500));
  EXPECT_EQ(receiver_.poll(at(1500)), Lines{});
  EXPECT_EQ(receiver_.state(), RxState::kError);
  EXPECT_EQ(receiver_.poll(at(1501)), Lines{});
  EXPECT_EQ(receiver_.state(), RxState::kIdle);
}

INSTANTIATE_TEST_SUITE_P(FromTick, Timeout,
                         ::testing::Values(0U, 0x7FFFFE00U, 0xFFFFFE00U, 0xFFFFFFFFU));

TEST(NoTimeout, WaitsForEver) {
  RecordedReceiver receiver({.timeout = 0});
  receiver.feed("04 F0 01 02", 0);
  EXPECT_EQ(receiver.feed("05 F7 00 00", 4'000'000'000), Lines{"0: F0 01 02 F7"});
}

}  // namespace
}  // namespace sysex::testing
