#include "sysex/router.hpp"

#include <gtest/gtest.h>

#include "sysex/testing/fakes.hpp"

namespace sysex::testing {
namespace {

class Routing : public ::testing::Test {
 protected:
  Routing() {
    router_.attach(Node{1}, &one_);
    router_.attach(Node{2}, &two_);
    router_.connect(Node{0}, Node{1});
  }
  RouteResult send(std::string_view bytes, Part part = Part::kWhole, Node source = Node{0}) {
    return router_.send({source, part, hex(bytes)});
  }
  void process() {
    while (router_.queued() != 0 && router_.dispatch(router_.front())) router_.pop();
  }

  std::array<Route, 3> routes_;
  std::array<std::uint8_t, 40> memory_{};
  Router router_{routes_, memory_};
  RecordingHandler one_;
  RecordingHandler two_;
};

TEST_F(Routing, CopiesKeepsOrderAndFollowsTheTable) {
  router_.connect(Node{2}, Node{1});
  router_.connect(Node{2}, Node{2});
  EXPECT_EQ(send("C0 01"), RouteResult::kOk);
  EXPECT_EQ(send("F0 02 F7", Part::kWhole, Node{2}), RouteResult::kOk);
  process();
  EXPECT_EQ(one_.lines, (Lines{"0>1: C0 01", "2>1: F0 02 F7"}));
  EXPECT_EQ(two_.lines, Lines{"2>2: F0 02 F7"});
}

TEST_F(Routing, ABusyDestinationGetsItLaterAndTheOthersOnlyOnce) {
  router_.connect(Node{0}, Node{2});
  two_.is_busy = true;
  EXPECT_EQ(send("C0 01"), RouteResult::kOk);
  process();
  process();
  two_.is_busy = false;
  process();
  EXPECT_EQ(one_.lines, Lines{"0>1: C0 01"});
  EXPECT_EQ(two_.lines, Lines{"0>2: C0 01"});
}

TEST_F(Routing, CountsWhatItRefusesButAlwaysHasRoomToEndAStream) {
  for (int i = 0; i < 4; ++i) EXPECT_EQ(send("90 3C 64"), RouteResult::kOk);
  EXPECT_EQ(send("F8"), RouteResult::kFull);
  EXPECT_EQ(send("F8", Part::kWhole, Node{3}), RouteResult::kInvalid);
  EXPECT_EQ(router_.counters().refused, 2U);
  for (int node = 0; node < 3; ++node) EXPECT_EQ(send("", Part::kDropped), RouteResult::kOk);
}

TEST_F(Routing, DrainsWhatNobodyConsumes) {
  router_.connect(Node{0}, Node{1}, false);
  for (int i = 0; i < 100; ++i) EXPECT_EQ(send("90 3C 64"), RouteResult::kOk);
  EXPECT_EQ(router_.queued(), 0U);
  EXPECT_EQ(router_.counters().unrouted, 100U);
}

TEST_F(Routing, StreamsOnlyToThoseThatClaimedAndAlwaysToTheEnd) {
  router_.connect(Node{0}, Node{2});
  EXPECT_FALSE(router_.claims(Node{0}, hex("F0")));
  two_.streams = true;
  EXPECT_TRUE(router_.claims(Node{0}, hex("F0")));
  EXPECT_EQ(send("F0 01", Part::kFirst), RouteResult::kOk);
  process();
  router_.connect(Node{0}, Node{2}, false);
  EXPECT_EQ(send("02 F7", Part::kLast), RouteResult::kOk);
  process();
  EXPECT_EQ(one_.lines, Lines{});
  EXPECT_EQ(two_.lines, (Lines{"0>2 first: F0 01", "0>2 last: 02 F7"}));
}

TEST_F(Routing, RefusesNodesThatDoNotExist) {
  EXPECT_FALSE(router_.attach(Node{3}, &one_));
  EXPECT_FALSE(router_.connect(Node{3}, Node{0}));
  EXPECT_FALSE(router_.connect(Node{0}, Node{3}));
  EXPECT_FALSE(router_.claims(Node{3}, hex("F0")));
}

}  // namespace
}  // namespace sysex::testing
