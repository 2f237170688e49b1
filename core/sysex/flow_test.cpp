// The ways in which firmware, a route or a host could bring the engine to a stand, one by one.
#include <gtest/gtest.h>

#include "sysex/testing/host_and_driver.hpp"

namespace sysex::testing {
namespace {

using Messages = std::vector<Buffer>;
const Buffer kNote = hex("90 3C 64");

class Flow : public ::testing::Test {
 protected:
  explicit Flow(Driver driver = Driver::kByTransfer) : usb_(driver) {
    current = this;
    const auto handle = [](const router_msg_t* msg) {
      const Buffer bytes(msg->data, msg->data + msg->length);
      if (current->is_willing_ && !current->is_willing_(*msg)) return false;
      current->handled_.push_back(bytes);
      return true;
    };
    router_set_handler(ROUTER_NODE_APP, handle, [](auto, auto, auto) { return current->claims_; });
    router_byte_input_init(&din_, ROUTER_NODE_USER0);
  }

  static bool echo_sysex(const router_msg_t& msg) {
    return msg.type != ROUTER_MSG_SYSEX ||
           usb_midi_send_sysex(0, msg.data, msg.length) != SYSEX_ERROR_ENDPOINT_BUSY;
  }
  static int route(const Buffer& sysex, std::uint8_t source = ROUTER_NODE_APP) {
    const router_msg_t msg{ROUTER_MSG_SYSEX, source, static_cast<std::uint16_t>(sysex.size()),
                           sysex.data()};
    return router_send(&msg);
  }
  void send_notes(std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) usb_.send(1, kNote);
  }
  /// At the wire's speed.
  void play_on_din(Bytes bytes) {
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      router_byte_input_receive(&din_, bytes[i]);
      if (i % 3 == 2) usb_.run(1);
    }
  }
  std::ptrdiff_t notes_handled() const {
    return std::count(handled_.begin(), handled_.end(), kNote);
  }

  static inline Flow* current = nullptr;
  HostAndDriver usb_;
  router_byte_input_t din_{};
  std::function<bool(const router_msg_t&)> is_willing_;
  bool claims_ = false;
  Messages handled_;
};

class ReplyOfSize : public Flow, public ::testing::WithParamInterface<std::size_t> {};
INSTANTIATE_TEST_SUITE_P(, ReplyOfSize, ::testing::Values(6, 96, 97, 256));

TEST_P(ReplyOfSize, FollowsTheDumpThatIsBeingForwardedFromAWire) {
  const Buffer dump = sysex_of(3000);
  const Buffer request = sysex_of(GetParam());
  is_willing_ = echo_sysex;
  router_set_route(ROUTER_NODE_USER0, ROUTER_NODE_USB_PORT0, true);
  play_on_din(Bytes(dump).first(400));
  usb_.send(0, request);
  send_notes(200);
  play_on_din(Bytes(dump).subspan(400));
  usb_.run(100);
  EXPECT_EQ(usb_.received[0], (Messages{dump, request}));
  EXPECT_EQ(notes_handled(), 200);
  EXPECT_EQ(all_losses(), 0U);
}

TEST_P(ReplyOfSize, DoesSoByWayOfTheRouterToo) {
  const Buffer dump = sysex_of(3000);
  const Buffer request = sysex_of(GetParam());
  is_willing_ = [&](const router_msg_t& /*msg*/) { return route(request) == ROUTER_OK; };
  router_set_route(ROUTER_NODE_USER0, ROUTER_NODE_USB_PORT0, true);
  router_set_route(ROUTER_NODE_APP, ROUTER_NODE_USB_PORT0, true);
  play_on_din(Bytes(dump).first(400));
  usb_.send(0, request);
  play_on_din(Bytes(dump).subspan(400));
  usb_.run(100);
  EXPECT_EQ(usb_.received[0], (Messages{dump, request}));
}

// The dump's rest is behind the request on the same endpoint. Only a copy can step aside.
TEST_P(ReplyOfSize, NeverStopsADumpThatIsBeingForwardedFromUsb) {
  const Buffer dump = sysex_of(3000);
  const Buffer packets = packets_of(dump, 2);
  const Buffer request = sysex_of(GetParam());
  is_willing_ = echo_sysex;
  router_set_route(ROUTER_NODE_USB_PORT2, ROUTER_NODE_USB_PORT0, true);
  usb_.send_packets({packets.begin(), packets.begin() + 600});
  usb_.send(0, request);
  usb_.send_packets({packets.begin() + 600, packets.end()});
  usb_.run(1500);
  const bool fits = request.size() <= 96;
  EXPECT_EQ(usb_.received[0], fits ? (Messages{dump, request}) : Messages{dump});
  EXPECT_EQ(sysex_get_losses(SYSEX_LOSS_NOT_TAKEN), fits ? 0U : 1U);
}

TEST_P(ReplyOfSize, FindsRoomInTheRouterHoweverMuchInputWaits) {
  const Buffer reply = sysex_of(GetParam());
  is_willing_ = [&](const router_msg_t& /*msg*/) { return route(reply), true; };
  router_set_route(ROUTER_NODE_APP, ROUTER_NODE_USB_PORT0, true);
  router_set_route(ROUTER_NODE_USER0, ROUTER_NODE_APP, true);
  for (int i = 0; i < 200; ++i) usb_.send(0, sysex_of(8));
  for (int i = 0; i < 50; ++i) usb_.let_bus_run(10);
  usb_.run(20'000, 10'000);
  EXPECT_EQ(usb_.received[0], Messages(200, reply));

  for (int i = 0; i < 40; ++i) {
    for (const std::uint8_t byte : sysex_of(8)) router_byte_input_receive(&din_, byte);
  }
  usb_.run(5000, 10'000);
  EXPECT_EQ(usb_.received[0].size(), 240U);
  EXPECT_EQ(router_get_refused(), 0U);
}

TEST_F(Flow, RepliesThatTheHostNeverReadsAreGivenUpAndCounted) {
  is_willing_ = echo_sysex;
  usb_.is_reading = false;
  for (int i = 0; i < 100; ++i) usb_.send(0, sysex_of(6));
  send_notes(200);
  usb_.run(SYSEX_TIMEOUT_MS - 10);
  EXPECT_EQ(all_losses(), 0U);
  usb_.run(100);
  EXPECT_EQ(notes_handled(), 200);
  EXPECT_EQ(all_losses(), 99U) << "the first lies in the endpoint";
  EXPECT_GE(router_get_refused(), 98U);
}

TEST_F(Flow, ASlowHandlerLosesNothingEvenIfItsOwnSendsFail) {
  usb_.is_reading = false;
  std::optional<std::uint64_t> done_at;
  is_willing_ = [&](const router_msg_t& /*msg*/) {
    if (!done_at) usb_midi_send_sysex(0, sysex_of(6).data(), 6);
    usb_midi_send_real_time(0, 0xF8);  // as if from a timer
    if (!done_at) done_at = usb_.now_ms() + (handled_.size() % 100 == 5 ? 40'000 : 50);
    if (usb_.now_ms() < *done_at) return false;
    done_at.reset();
    return true;
  };
  send_notes(300);
  usb_.run(150'000, 10'000);
  EXPECT_EQ(notes_handled(), 300);
}

TEST_F(Flow, AHandlerThatIsStuckHoldsInputUpOnceAndNotForEachMessage) {
  is_willing_ = [](const router_msg_t& msg) { return msg.type == ROUTER_MSG_SHORT; };
  for (int i = 0; i < 200; ++i) {
    usb_.send(0, sysex_of(8));
    send_notes(1);
  }
  usb_.run(SYSEX_PATIENCE_MS, 10'000);
  EXPECT_EQ(notes_handled(), 0);
  usb_.run(2000);
  EXPECT_EQ(notes_handled(), 200);
  EXPECT_EQ(sysex_get_losses(SYSEX_LOSS_NOT_TAKEN), 200U);

  // Once it has taken one again, it has all the time that it had.
  is_willing_ = nullptr;
  usb_.send(0, sysex_of(8));
  usb_.run(10);
  is_willing_ = [this, until = usb_.now_ms() + 5000](auto&) { return usb_.now_ms() > until; };
  for (int i = 0; i < 100; ++i) usb_.send(0, sysex_of(8));
  usb_.run(6000);
  EXPECT_EQ(handled_.size(), 301U);
}

TEST_F(Flow, AMessageThatIsInNobodysWayWaitsForEver) {
  is_willing_ = [this](const router_msg_t& /*msg*/) { return usb_.now_ms() > 600'000; };
  send_notes(1);
  usb_.run(601'000, 100'000);
  EXPECT_EQ(notes_handled(), 1);
}

TEST_F(Flow, AHandlerInALongReplyHasTenTimesAsLong) {
  is_willing_ = [](const router_msg_t& msg) {
    return msg.type == ROUTER_MSG_SHORT || (usb_midi_send_note_on(0, 0, 1, 1), false);
  };
  usb_.send(0, sysex_of(8));
  send_notes(1);
  usb_.run(10 * SYSEX_PATIENCE_MS, 100'000);
  EXPECT_EQ(notes_handled(), 0);
  usb_.run(1000, 100'000);
  EXPECT_EQ(notes_handled(), 1);
}

TEST_F(Flow, AStreamThatIsGivenUpEndsAsDroppedAndBringsNoFurtherPart) {
  std::vector<router_msg_type_t> taken;
  claims_ = true;
  is_willing_ = [&](const router_msg_t& msg) {
    if (msg.type != ROUTER_MSG_SYSEX_MIDDLE) taken.push_back(msg.type);
    return msg.type != ROUTER_MSG_SYSEX_MIDDLE;
  };
  usb_.send(0, sysex_of(2000));
  send_notes(1);
  usb_.run(SYSEX_PATIENCE_MS + 1000, 10'000);
  EXPECT_EQ(taken,
            (std::vector{ROUTER_MSG_SYSEX_FIRST, ROUTER_MSG_SYSEX_DROPPED, ROUTER_MSG_SHORT}));
  EXPECT_EQ(all_losses(), 1U);
}

TEST_F(Flow, ABusResetClearsWhatAStuckHandlerHoldsUp) {
  is_willing_ = [](const router_msg_t& msg) { return msg.type == ROUTER_MSG_SHORT; };
  for (int i = 0; i < 200; ++i) usb_.send(0, sysex_of(8));
  usb_.run(100);
  ASSERT_FALSE(usb_.is_out_armed);
  usb_.reset_bus();
  send_notes(200);
  usb_.run(600);
  EXPECT_EQ(notes_handled(), 200);
  EXPECT_EQ(all_losses(), usb_.messages_begun - 200);
}

TEST_F(Flow, ButLeavesASlowHandlerWhatItHasWhileNoNewInputWaits) {
  is_willing_ = [this](const router_msg_t& /*msg*/) { return usb_.now_ms() > 5000; };
  send_notes(10);
  usb_.run(10);
  usb_.reset_bus();
  usb_.run(5100);
  EXPECT_EQ(notes_handled(), 10);
}

TEST_F(Flow, AReplyByWayOfTheRouterDoesNotReachTheNextHost) {
  is_willing_ = [](const router_msg_t& /*msg*/) { return route(sysex_of(6)) == ROUTER_OK; };
  router_set_route(ROUTER_NODE_APP, ROUTER_NODE_USB_PORT0, true);
  send_notes(1);
  usb_.let_bus_run(1);
  usb_.reset_bus();
  usb_.run(10);
  EXPECT_EQ(usb_.received[0], Messages{});
  EXPECT_EQ(sysex_get_losses(SYSEX_LOSS_NOT_FORWARDED), 1U);
}

TEST_F(Flow, AHandlerThatFeedsItselfDoesNotStarveUsb) {
  is_willing_ = [](const router_msg_t& msg) {
    return msg.type == ROUTER_MSG_SHORT || (route(sysex_of(6)), route(sysex_of(6)) == ROUTER_OK);
  };
  router_set_route(ROUTER_NODE_APP, ROUTER_NODE_APP, true);
  route(sysex_of(6));
  usb_.run(10);
  send_notes(200);
  usb_.run(100);
  EXPECT_EQ(notes_handled(), 200);
}

TEST_F(Flow, AMessageThatCouldNeverBeQueuedIsInvalid) {
  router_set_route(ROUTER_NODE_APP, ROUTER_NODE_USB_PORT0, true);
  EXPECT_EQ(route(sysex_of(SYSEX_QUEUE_BYTES)), ROUTER_ERROR_INVALID);
}

TEST_F(Flow, MessagesOfAllSourcesKeepTheirOrderWhileNoneIsRefused) {
  router_set_route(ROUTER_NODE_USER0, ROUTER_NODE_APP, true);
  router_set_route(ROUTER_NODE_USER0 + 1, ROUTER_NODE_APP, true);
  Messages sent;
  for (std::uint32_t i = 0; i < 600; ++i) {
    const Buffer& message = sent.emplace_back(sysex_of(5, i));
    if (message[1] % 3 == 0) route(message, ROUTER_NODE_USER0 + 1);
    for (const std::uint8_t byte : message[1] % 3 == 1 ? message : Buffer{})
      router_byte_input_receive(&din_, byte);
    if (message[1] % 3 == 2) usb_.send(0, message);
    usb_.let_bus_run(1);
    if (i % 20 == 19) router_process();
  }
  EXPECT_EQ(handled_, sent);
}

TEST_F(Flow, AHandlerGetsNothingElseUntilItHasTakenWhatItRefused) {
  std::vector<const std::uint8_t*> offers;
  is_willing_ = [&](const router_msg_t& msg) {
    return offers.push_back(msg.data), offers.size() > 5;
  };
  router_set_route(ROUTER_NODE_USER0, ROUTER_NODE_APP, true);
  send_notes(1);
  usb_.run(1);
  play_on_din(hex("C0 01"));
  usb_.run(10);
  ASSERT_EQ(offers.size(), 7U);
  EXPECT_EQ(std::count(offers.begin(), offers.end(), offers[0]), 6);
}

TEST_F(Flow, AWireKeepsItsRunningStatusThroughAnOverrun) {
  router_set_route(ROUTER_NODE_USER0, ROUTER_NODE_APP, true);
  router_byte_input_receive(&din_, 0x90);
  for (std::size_t i = 0; i < 400; ++i) router_byte_input_receive(&din_, kNote[1 + i % 2]);
  usb_.run(1);
  const std::ptrdiff_t before = notes_handled();
  EXPECT_EQ(before + sysex_get_losses(SYSEX_LOSS_OVERRUN), 200);
  play_on_din(hex("3C 64 F0 01 90 F4"));
  usb_.run(1);
  EXPECT_EQ(notes_handled(), before + 1);
  EXPECT_EQ(sysex_get_losses(SYSEX_LOSS_BROKEN), 1U);
  EXPECT_EQ(sysex_get_losses(SYSEX_LOSS_MALFORMED), 2U);
}

TEST_F(Flow, WhatHasLostItsRouteWhileItWaitedIsCounted) {
  send_notes(3);
  usb_.let_bus_run(1);
  router_set_handler(ROUTER_NODE_APP, nullptr, nullptr);
  send_notes(2);
  usb_.run(1);
  EXPECT_EQ(sysex_get_losses(SYSEX_LOSS_UNROUTED), 5U);
}

/// A driver like MidiCore's.
class NeverWaiting : public Flow {
 protected:
  NeverWaiting() : Flow(Driver::kPacketsRegardless) {}

  void arrive(std::string_view packets) {
    usb_.send_packets(hex(packets));
    usb_.let_bus_run(0);
  }
  void arrive_all() {
    while (!usb_.has_sent_all()) usb_.let_bus_run(0);
  }
  static std::array<std::uint32_t, 3> stats() {
    std::array<std::uint32_t, 3> counts{};
    sysex_get_stats(counts.data(), &counts[1], &counts[2], nullptr);
    return counts;
  }
};

TEST_F(NeverWaiting, DriverSeesWhatItLoses) {
  send_notes(1000);
  arrive_all();
  usb_.run(10);
  EXPECT_GE(notes_handled(), 76 + 16);
  EXPECT_EQ(notes_handled() + sysex_get_losses(SYSEX_LOSS_OVERRUN), 1000);
  EXPECT_EQ(router_get_refused(), sysex_get_losses(SYSEX_LOSS_OVERRUN));
}

TEST_F(NeverWaiting, DriverHasThreeLongestMessagesKeptForIt) {
  const Messages three{sysex_of(256, 1), sysex_of(256, 2), sysex_of(256, 3)};
  for (const Buffer& message : three) usb_.send(0, message);
  arrive_all();
  usb_.run(2);
  EXPECT_EQ(handled_, three);
}

TEST_F(NeverWaiting, DriverReadsTheCountersRightAfterAPacket) {
  arrive("07 F0 01 F7");
  EXPECT_EQ(stats(), (std::array{1U, 0U, 0U}));
  arrive("06 F0 01 F7");
  EXPECT_EQ(stats(), (std::array{1U, 1U, 0U})) << "an end packet of two bytes, neither of them F7";
  EXPECT_EQ(handled_, Messages{});
}

TEST_F(NeverWaiting, PacketsThatWerePutOffKeepTheirTimes) {
  arrive("07 F0 01 F7 / 04 F0 01 02 / 14 F0 01 02");
  usb_.now_us += 1'000'000;
  arrive("05 F7 00 00");
  usb_.now_us += 1000;
  arrive("15 F7 00 00");
  usb_.now_us += 60'000'000;
  EXPECT_EQ(stats(), (std::array{2U, 0U, 1U}));
}

}  // namespace
}  // namespace sysex::testing
