// Packets that are put off, and later parsed as if they had been parsed at once.
#include "sysex/usb_input.hpp"

#include <gtest/gtest.h>

#include <functional>

#include "sysex/testing/fakes.hpp"

namespace sysex::testing {
namespace {

class PuttingOff : public ::testing::Test {
 protected:
  struct Watcher : NoObserver {
    std::function<void()>* on_any_finding;
    void on_finding(Cable /*cable*/, Finding /*finding*/, Bytes /*dropped*/) const {
      if (*on_any_finding) (*on_any_finding)();
    }
  };

  PuttingOff() {
    router_.set_application(Node{1});
    router_.attach(Node{1}, &handler_);
  }
  void arrive(std::string_view text, Ticks now = 0) {
    const Buffer packets = hex(text);
    for (std::size_t at = 0; at < packets.size(); at += kPacketSize)
      input_.take_or_put_off(&packets[at], now, backlog_);
  }
  void fill_router() {
    while (router_.send({Node{0}, Part::kWhole, hex("F8")}) == RouteResult::kOk) {
    }
  }
  Lines deliver() {
    while (router_.queued() != 0 && router_.dispatch(router_.front())) router_.pop();
    return std::exchange(handler_.lines, {});
  }

  std::array<Route, 2> routes_;
  std::array<std::uint8_t, 100> memory_{};
  Router router_{routes_, memory_};
  RecordingHandler handler_;
  ReceiverStorage<1, 16> storage_;
  std::array<Packet, 8> backlog_;
  std::function<void()> on_any_finding_;
  UsbInput<Watcher, kTransferSize> input_{
      {.cables = 1, .max_sysex = 16}, storage_.memory(), router_, {{}, &on_any_finding_}};
};

TEST_F(PuttingOff, BeginsWithThePacketThatWouldTakeLongAndKeepsTheOrder) {
  arrive("0C C0 01 00 / 04 F0 01 02 / 05 F7 00 00 / 0C C0 02 00");
  EXPECT_EQ(deliver(), Lines{"0>1: C0 01"});
  EXPECT_FALSE(input_.is_holding());
  EXPECT_TRUE(input_.take(hex("0C C0 03 00"), 0));
  EXPECT_FALSE(input_.resume(0)) << "there is nothing to resume";
  EXPECT_EQ(deliver(), (Lines{"0>1: F0 01 02 F7", "0>1: C0 02", "0>1: C0 03"}));
}

TEST_F(PuttingOff, KeepsTheTimesAsFarAsThereIsRoom) {
  arrive("06 F0 F7 00 / 04 F0 01 02");
  arrive("00 00 00 00", 500);
  arrive("05 F7 00 00 / 04 F0 03 04", 1001);
  arrive("05 F7 00 00", 5000);
  EXPECT_TRUE(input_.resume(9000));
  EXPECT_EQ(deliver(), (Lines{"0>1: F0 F7", "0>1: F0 03 04 F7"}));
  EXPECT_EQ(input_.receiver().count(Finding::kTimeout), 1U);
}

TEST_F(PuttingOff, TurnsIntoAHoldInWhichTimeStandsStill) {
  arrive("04 F0 01 02");
  fill_router();
  arrive("0F F8 00 00");
  EXPECT_FALSE(input_.take(hex("04 03 04 05"), 0));
  EXPECT_FALSE(input_.resume(3000));
  arrive("05 F7 00 00", 4000);
  deliver();
  EXPECT_TRUE(input_.resume(5000));
  EXPECT_EQ(deliver(), (Lines{"0>1: F8", "0>1: F0 01 02 03 04 05 F7"}));
}

TEST_F(PuttingOff, CountsEachMessageThatFindsNoRoomOnce) {
  for (std::size_t i = 0; i < backlog_.size(); ++i) arrive("06 F0 F7 00");
  arrive("04 F0 01 02 / 04 03 04 05 / 05 F7 00 00 / 09 90 3C 64");
  EXPECT_EQ(input_.lost_packets(), 4U);
  EXPECT_EQ(input_.lost_sysex(), 1U);
  EXPECT_EQ(input_.lost_others(), 1U);
}

TEST_F(PuttingOff, IsNotCaughtUpWithFromWithin) {
  on_any_finding_ = [&] { EXPECT_FALSE(input_.catch_up_some(0)); };
  arrive("05 F7 00 00");
  EXPECT_TRUE(input_.resume(0));
  EXPECT_EQ(input_.receiver().count(Finding::kNoStart), 1U);
}

}  // namespace
}  // namespace sysex::testing
