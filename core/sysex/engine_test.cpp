#include "sysex/engine.hpp"

#include <gtest/gtest.h>

#include "sysex/testing/fakes.hpp"

namespace sysex::testing {
namespace {

class EngineTest : public ::testing::Test {
 protected:
  struct TransmitWatcher : NoObserver {
    std::vector<TxState>* states;
    void on_transmit_state(TxState state) const { states->push_back(state); }
  };
  using TestEngine = Engine<FakePort&, EngineSize{}, TransmitWatcher>;

  EngineTest() { engine_.attach(TestEngine::kApplication, &application_); }
  ~EngineTest() override { EXPECT_EQ(port_.lock_depth, 0U); }

  bool out(std::string_view packets) { return engine_.on_out_transfer(hex(packets)); }
  void out_in_transfers(Bytes packets) {
    for (std::size_t at = 0; at < packets.size(); at += 64) {
      EXPECT_TRUE(engine_.on_out_transfer(
          packets.subspan(at, std::min<std::size_t>(64, packets.size() - at))));
      run();
    }
  }
  /// The main loop runs and the host reads, until neither has anything to do.
  void run() {
    while (engine_.process() || port_.in_flight) {
      if (const std::optional<Bytes> transfer = std::exchange(port_.in_flight, std::nullopt)) {
        sent_.insert(sent_.end(), transfer->begin(), transfer->end());
        engine_.on_in_complete();
      }
    }
  }
  /// Returns how many notes the engine took before it held the host off.
  std::size_t fill_up() {
    std::size_t notes = 1;
    while (out("19 90 3C 64")) ++notes;
    return notes;
  }

  FakePort port_;
  std::vector<TxState> transmit_states_;
  TestEngine engine_{port_, {}, {{}, &transmit_states_}};
  RecordingHandler application_;
  Buffer sent_;
};

TEST_F(EngineTest, HandsMessagesOverInTheMainLoopNotTheInterrupt) {
  EXPECT_TRUE(out("27 F0 01 F7 / 09 90 3C 64"));
  EXPECT_EQ(application_.lines, Lines{});
  EXPECT_TRUE(engine_.process());
  EXPECT_FALSE(engine_.process());
  EXPECT_EQ(application_.lines, (Lines{"2>4: F0 01 F7", "0>4: 90 3C 64"}));
}

TEST_F(EngineTest, CountsWhatADriverLosesByIgnoringTheHold) {
  const std::size_t notes = fill_up();
  EXPECT_FALSE(out("00 00 00 00 / 09"));
  for (int i = 0; i < 16; ++i) EXPECT_FALSE(out("17 F0 01 F7"));
  run();
  EXPECT_EQ(application_.lines.size(), notes + 15);
  EXPECT_EQ(engine_.input().lost_packets(), 1U);
  EXPECT_EQ(engine_.input().lost_sysex(), 1U);
  EXPECT_EQ(engine_.receiver().count(Finding::kShortTransfer), 1U);
}

TEST_F(EngineTest, HoldsTheHostOffAndLosesNothing) {
  const std::size_t notes = fill_up();
  EXPECT_EQ(port_.resumes, 0);
  run();
  EXPECT_EQ(port_.resumes, 1);
  EXPECT_EQ(application_.lines, Lines(notes, "1>4: 90 3C 64"));
}

TEST_F(EngineTest, TimeSpentHoldingTheHostOffIsNoTimeout) {
  out("04 F0 01 02");
  port_.now = 600;
  fill_up();
  port_.now = 60'000;
  engine_.periodic();
  run();
  port_.now += 400;
  engine_.periodic();
  EXPECT_EQ(engine_.receiver().count(Finding::kTimeout), 0U);
  port_.now += 1;
  engine_.periodic();
  EXPECT_EQ(engine_.receiver().count(Finding::kTimeout), 1U);
}

TEST_F(EngineTest, DrainsInputThatNobodyConsumes) {
  engine_.attach(TestEngine::kApplication, nullptr);
  for (int i = 0; i < 1000; ++i) ASSERT_TRUE(out("09 90 3C 64 / 07 F0 01 F7"));
}

TEST_F(EngineTest, ADriverThatIgnoresTheHoldNeverGetsAMessageWithAHole) {
  out("04 F0 01 02");
  fill_up();
  for (int i = 0; i < 20; ++i)
    EXPECT_FALSE(engine_.on_out_packet(Packet(Cable{0}, Cin::kSysex, 0x030303)));
  run();
  application_.lines.clear();
  EXPECT_TRUE(out("05 F7 00 00 / 06 F0 F7 00"));
  run();
  EXPECT_EQ(application_.lines, Lines{"0>4: F0 F7"});
  EXPECT_EQ(engine_.receiver().count(Finding::kLostInput), 1U);
  EXPECT_EQ(engine_.input().lost_packets(), 5U);
}

TEST_F(EngineTest, AResetIsAnnouncedInOrderAndEndsAHold) {
  out("0C C0 01 00 / 04 F0 01 02");
  const std::size_t notes = fill_up();
  engine_.on_bus_reset();
  EXPECT_FALSE(engine_.input().is_holding());
  run();
  EXPECT_TRUE(out("05 F7 00 00 / 0C C0 02 00"));
  run();
  ASSERT_EQ(application_.lines.size(), notes + 2);
  EXPECT_EQ(application_.lines.front(), "0>4: C0 01");
  EXPECT_EQ(Lines(application_.lines.end() - 2, application_.lines.end()),
            (Lines{"reset", "0>4: C0 02"}));
}

TEST_F(EngineTest, AnswersToTheHostBeforeAResetAreNotSentAfterIt) {
  engine_.connect(Node{0}, Node{0});
  out("0C C0 01 00");
  engine_.on_bus_reset();
  out("0C C0 02 00");
  run();
  EXPECT_EQ(text_of(sent_), "0C C0 02 00");
}

TEST_F(EngineTest, ForwardsAnyLengthFromCableToCable) {
  engine_.connect(Node{0}, Node{3});
  for (const std::size_t size : {2U, 96U, 97U, 256U, 257U, 5000U}) {
    sent_.clear();
    out_in_transfers(packets_of(sysex_of(size)));
    EXPECT_EQ(sent_, packets_of(sysex_of(size), 3)) << size;
  }
}

TEST_F(EngineTest, AForwardedStreamThatIsDroppedGetsNoF7) {
  engine_.connect(Node{0}, Node{0});
  Buffer packets = packets_of(sysex_of(400));
  packets.resize(packets.size() - 4);
  out_in_transfers(packets);
  out_in_transfers(hex("09 90 3C 64"));
  EXPECT_EQ(std::count(sent_.begin(), sent_.end(), kSysexEnd), 0);
  EXPECT_EQ(text_of(Bytes(sent_).last(4)), "09 90 3C 64");
}

TEST_F(EngineTest, TwoStreamsIntoOneCableNeitherMergeNorDeadlock) {
  engine_.connect(Node{0}, Node{2});
  engine_.connect(Node{1}, Node{2});
  const Buffer first = packets_of(sysex_of(600, 1), 0);
  out_in_transfers(Bytes(first).first(400));
  out_in_transfers(packets_of(sysex_of(600, 2), 1));
  out_in_transfers(Bytes(first).subspan(400));
  EXPECT_EQ(sent_, packets_of(sysex_of(600, 1), 2));
  EXPECT_EQ(engine_.forwarder().dropped(), 1U);
}

TEST_F(EngineTest, RoutesOnlyWholeValidMessages) {
  engine_.connect(TestEngine::kApplication, Node{1});
  EXPECT_EQ(engine_.route(TestEngine::kApplication, hex("F0 01")), RouteResult::kInvalid);
  EXPECT_EQ(engine_.route(TestEngine::kApplication, hex("F0 01 F7")), RouteResult::kOk);
  run();
  EXPECT_EQ(text_of(sent_), "17 F0 01 F7");
  EXPECT_EQ(engine_.router().counters().refused, 1U);
}

TEST_F(EngineTest, TheObserverSeesTheTransmitStates) {
  using enum TxState;
  EXPECT_EQ(engine_.send(Cable{0}, Outgoing::copy(hex("F8"))), SendResult::kOk);
  run();
  EXPECT_EQ(engine_.send(Cable{0}, Outgoing::copy(hex("F7"))), SendResult::kInvalidData);
  EXPECT_EQ(transmit_states_,
            (std::vector{kValidate, kBuild, kTransmit, kIdle, kValidate, kDrop, kIdle}));
}

}  // namespace
}  // namespace sysex::testing
