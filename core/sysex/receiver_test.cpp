#include "sysex/receiver.hpp"

#include <gtest/gtest.h>

#include "sysex/testing/recorded_receiver.hpp"

namespace sysex::testing {
namespace {

struct Rule {
  const char* name;
  const char* packets;
  Lines expected;
};

// clang-format off
const std::vector<Rule> kRules{
  {"TwoBytesInOnePacket", "06 F0 F7 00", {"0: F0 F7"}},
  {"ThreeBytesInOnePacket", "07 F0 01 F7", {"0: F0 01 F7"}},
  {"LoneEndPacket", "04 F0 01 02 / 05 F7 00 00", {"0: F0 01 02 F7"}},
  {"CablesKeepApart", "04 F0 01 02 / 14 F0 11 12 / 06 03 F7 00 / 16 13 F7 00",
   {"0: F0 01 02 03 F7", "1: F0 11 12 13 F7"}},
  {"CablesTakeManyTurns",
   "04 F0 01 02 / 14 F0 11 12 / 04 03 04 05 / 14 13 14 15 / 04 06 07 08 / 14 16 17 18 / "
   "04 09 0A 0B / 14 19 1A 1B / 04 0C 0D 0E / 15 F7 00 00 / 05 F7 00 00",
   {"1: F0 11 12 13 14 15 16 17 18 19 1A 1B F7", "0: F0 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E F7"}},
  {"FillerIsIgnored", "00 00 00 00 / 04 F0 01 02 / 00 00 00 00 / 05 F7 00 00 / 00 00 00 00",
   {"0: F0 01 02 F7"}},
  {"EmptyTransferIsIgnored", "", {}},
  {"ZerosAreData", "04 F0 01 02 / 04 00 00 00 / 05 F7 00 00", {"0: F0 01 02 00 00 00 F7"}},
  {"SysexByteByByte", "0F F0 00 00 / 0F 01 00 00 / 0F F7 00 00", {"0: F0 01 F7"}},
  {"SingleByteAmongFullPackets", "04 F0 01 02 / 0F 03 00 00 / 04 04 05 06 / 06 07 F7 00",
   {"0: F0 01 02 03 04 05 06 07 F7"}},
  {"RunningStatusByteByByte", "0F 90 00 00 / 0F 3C 00 00 / 0F 64 00 00 / 0F 3E 00 00 / 0F 00 00 00",
   {"0: 90 3C 64", "0: 90 3E 00"}},
  {"RealTimeKeepsRunningStatus", "0F C0 00 00 / 0F F8 00 00 / 0F 05 00 00 / 0F 06 00 00",
   {"0: F8", "0: C0 05", "0: C0 06"}},
  {"SystemCommonHasNoRunningStatus", "0F F3 00 00 / 0F 01 00 00 / 0F 02 00 00",
   {"0: F3 01", "0! no-start"}},
  {"WholePacketEndsRunningStatus", "0F C0 00 00 / 0F 05 00 00 / 09 90 3C 64 / 0F 06 00 00",
   {"0: C0 05", "0: 90 3C 64", "0! no-start"}},
  {"UnfinishedShortMessageIsReported", "0F 90 00 00 / 0F 3C 00 00 / 07 F0 01 F7",
   {"0! bad-message", "0: F0 01 F7"}},
  {"LongSysexEndsRunningStatus",
   "0F C0 00 00 / 0F 05 00 00 / 04 F0 01 02 / 05 F7 00 00 / 0F 06 00 00",
   {"0: C0 05", "0: F0 01 02 F7", "0! no-start"}},
  {"UndefinedStatusIsDropped", "0F F4 00 00 / 0F F5 00 00", {"0! bad-message", "0! bad-message"}},
  {"RealTimeInCinF", "04 F0 01 02 / 0F F8 00 00 / 06 03 F7 00", {"0: F8", "0: F0 01 02 03 F7"}},
  {"RealTimeInCin5", "04 F0 01 02 / 05 FE 00 00 / 06 03 F7 00", {"0: FE", "0: F0 01 02 03 F7"}},
  {"RealTimeAmongSysexBytes", "04 F0 FA 01 / 07 FF 02 F7", {"0: FA", "0: FF", "0: F0 01 02 F7"}},
  {"TuneRequest", "05 F6 00 00", {"0: F6"}},
  {"EveryShortMessage",
   "02 F1 01 00 / 03 F2 01 02 / 02 F3 01 00 / 08 80 01 02 / 09 9F 01 02 / 0A A0 01 02 / "
   "0B B0 01 02 / 0C C0 01 00 / 0D D0 01 00 / 0E E0 01 02",
   {"0: F1 01", "0: F2 01 02", "0: F3 01", "0: 80 01 02", "0: 9F 01 02", "0: A0 01 02",
    "0: B0 01 02", "0: C0 01", "0: D0 01", "0: E0 01 02"}},
  {"DirtyPadding", "06 F0 F7 55 / 0C C0 05 FF / 0F F8 00 01",
   {"0: F0 F7", "0! dirty-padding", "0: C0 05", "0! dirty-padding", "0: F8", "0! dirty-padding"}},
  {"LeftOverBytes", "07 F0 01 F7 / 09 90 3C", {"0: F0 01 F7", "0! short-transfer"}},
  {"CableBeyondTheConfigured", "04 F0 01 02 / 47 F0 01 F7 / 44 01 02 03 / 05 F7 00 00",
   {"4! bad-cable", "4! bad-cable", "0: F0 01 02 F7"}},
  {"ReservedCin", "04 F0 01 02 / 00 F0 01 02 / 01 00 00 00 / 05 F7 00 00",
   {"0! reserved-cin", "0! reserved-cin", "0: F0 01 02 F7"}},
  {"OneFindingForARunWithoutStart", "04 01 02 03 / 04 04 05 06 / 0F 07 00 00 / 05 F7 00 00",
   {"0! no-start"}},
  {"AMessageEndsTheRun", "05 F7 00 00 / 06 F0 F7 00 / 0F F7 00 00 / 05 F6 00 00 / 04 01 02 03",
   {"0! no-start", "0: F0 F7", "0! no-start", "0: F6", "0! no-start"}},
  {"Restart", "04 F0 01 02 / 07 F0 05 F7", {"0! restart", "0: F0 05 F7"}},
  {"RestartWithinAPacket", "07 F0 F0 F7", {"0! restart", "0: F0 F7"}},
  {"EndPacketWithoutF7", "06 F0 01 F7", {"0! no-end"}},
  {"NothingSurvivesAnEndWithoutF7", "04 F0 01 02 / 06 03 04 00 / 05 F7 00 00",
   {"0! no-end", "0! no-start"}},
  {"F7InCin4", "04 F0 01 02 / 04 04 05 F7", {"0! cin-mismatch", "0: F0 01 02 04 05 F7"}},
  {"BytesAfterAnEarlyF7AreIgnored", "04 F0 01 02 / 07 F7 F0 F8 / 05 F7 00 00",
   {"0! cin-mismatch", "0: F0 01 02 F7", "0! no-start"}},
  {"StatusWinsOverCin", "08 90 3C 64 / 09 C0 05 77",
   {"0! cin-mismatch", "0: 90 3C 64", "0! cin-mismatch", "0: C0 05"}},
  {"TooFewBytesForTheStatus", "0C 90 3C 64", {"0! cin-mismatch"}},
  {"EndWithNeitherStartNorF7", "06 01 02 00", {"0! no-start"}},
  {"BytesAfterAStrayF7AreIgnored", "07 F7 F0 F7", {"0! no-start"}},
  {"F0InAChannelPacketStartsNothing", "09 F0 01 02 / 05 F7 00 00",
   {"0! cin-mismatch", "0! no-start"}},
  {"ShortMessageWithoutStatus", "09 3C 64 00", {"0! bad-message"}},
  {"DataByteAbove7F", "09 90 80 64 / 09 90 3C F8", {"0! bad-message", "0! bad-message"}},
  {"NoteInterrupts", "04 F0 01 02 / 09 90 3C 64 / 04 03 04 05 / 05 F7 00 00",
   {"0! interrupted", "0: 90 3C 64"}},
  {"TuneRequestInterrupts", "04 F0 01 02 / 05 F6 00 00", {"0! interrupted", "0: F6"}},
  {"NoteOnAnotherCableDoesNot", "04 F0 01 02 / 19 90 3C 64 / 05 F7 00 00",
   {"1: 90 3C 64", "0: F0 01 02 F7"}},
  {"NoteByteByByteInterrupts", "0F F0 00 00 / 0F 90 00 00 / 0F 3C 00 00 / 0F 40 00 00",
   {"0! interrupted", "0: 90 3C 40"}},
  {"UndefinedStatusInterrupts", "04 F0 01 02 / 0F F4 00 00 / 0F F7 00 00", {"0! interrupted"}},
  {"TailInCinFMakesNoPhantomNote", "04 F0 01 02 / 09 90 3C 64 / 0F 03 00 00 / 0F 04 00 00",
   {"0! interrupted", "0: 90 3C 64"}},
  {"StatusAmongSysexBytes", "04 F0 01 02 / 04 90 3C 64 / 04 91 00 00 / 05 F7 00 00",
   {"0! interrupted"}},
  {"StatusInAnEndPacketEndsTheDrop", "04 F0 01 02 / 07 01 F6 F7 / 05 F7 00 00",
   {"0! interrupted", "0! no-start"}},
  {"EndWithoutF7EndsTheDrop", "04 F0 01 80 / 05 01 00 00 / 05 F7 00 00",
   {"0! interrupted", "0! no-start"}},
  {"StatusAmongSysexBytesWithNoneOpen", "04 90 3C 64 / 05 90 00 00",
   {"0! bad-message", "0! bad-message"}},
};
// clang-format on

class ReceiveRule : public ::testing::TestWithParam<Rule> {};

TEST_P(ReceiveRule, HoldsInOneTransfer) {
  RecordedReceiver receiver;
  EXPECT_EQ(receiver.feed(GetParam().packets), GetParam().expected);
  EXPECT_EQ(receiver.feed("07 F0 7D F7").back(), "0: F0 7D F7") << "it must recover";
}

TEST_P(ReceiveRule, HoldsWithATransferForEachPacket) {
  RecordedReceiver receiver;
  const Buffer packets = hex(GetParam().packets);
  Lines all;
  for (std::size_t at = 0; at < packets.size(); at += 4) {
    const Lines some =
        receiver.feed(Bytes(packets).subspan(at, std::min<std::size_t>(4, packets.size() - at)));
    all.insert(all.end(), some.begin(), some.end());
  }
  EXPECT_EQ(all, GetParam().expected);
}

TEST_P(ReceiveRule, HoldsPacketByPacket) {
  RecordedReceiver receiver;
  const Buffer packets = hex(GetParam().packets);
  Bytes rest = packets;
  for (; rest.size() >= kPacketSize; rest = rest.subspan(kPacketSize))
    ASSERT_TRUE(receiver->receive(Packet::load(rest.data()), 0));
  EXPECT_EQ(receiver.feed(rest), GetParam().expected);
}

INSTANTIATE_TEST_SUITE_P(Table, ReceiveRule, ::testing::ValuesIn(kRules),
                         [](const auto& rule) { return std::string(rule.param.name); });

TEST(Receiver, DeliversExactlyTheLimitAndDropsOneByteMore) {
  for (std::size_t limit = 2; limit <= 260; ++limit) {
    RecordedReceiver receiver({.max_sysex = limit});
    const Buffer longest = sysex_of(limit);
    EXPECT_EQ(receiver.feed(packets_of(longest, 3)), Lines{"3: " + text_of(longest)});
    EXPECT_EQ(receiver.feed(packets_of(sysex_of(limit + 1), 3)), Lines{"3! overflow"});
    EXPECT_EQ(receiver.feed(packets_of(sysex_of(limit + 50), 3)), Lines{"3! overflow"});
    EXPECT_EQ(receiver.state(3), RxState::kIdle);
  }
}

TEST(Receiver, AFullBufferDoesNotSpillIntoItsNeighbour) {
  RecordedReceiver receiver({.max_sysex = 9});
  receiver.feed("14 F0 11 12 / 04 F0 01 02 / 04 03 04 05 / 04 06 07 08");
  EXPECT_EQ(receiver.feed("15 F7 00 00"), Lines{"1: F0 11 12 F7"});
}

TEST(Receiver, TheMios32OptionLetsASysexGoOn) {
  RecordedReceiver receiver({.sysex_survives_interruption = true});
  EXPECT_EQ(receiver.feed("04 F0 01 02 / 09 90 3C 64 / 05 F6 00 00 / 0F 03 00 00 / 05 F7 00 00"),
            (Lines{"0: 90 3C 64", "0: F6", "0: F0 01 02 03 F7"}));
}

TEST(Receiver, StreamsAClaimedMessageInChunks) {
  RecordedReceiver receiver({.max_sysex = 4});
  receiver.claimed = hex("F0 7D");
  EXPECT_EQ(receiver.feed(packets_of(hex("F0 7D 01 02 03 04 05 06 F7"))),
            (Lines{"0 first: F0 7D 01 02", "0 middle: 03 04 05 06", "0 last: F7"}));
  EXPECT_EQ(receiver.feed(packets_of(hex("F0 7D 01 F7"))), Lines{"0: F0 7D 01 F7"});
  EXPECT_EQ(receiver.feed(packets_of(hex("F0 7E 01 02 F7"))), Lines{"0! overflow"});
}

TEST(Receiver, TellsAStreamThatItWasDropped) {
  RecordedReceiver receiver({.max_sysex = 4});
  receiver.claimed = hex("F0");
  EXPECT_EQ(receiver.feed("04 F0 01 02 / 04 03 04 05 / 06 F0 F7 00"),
            (Lines{"0 first: F0 01 02 03", "0! restart", "0 dropped", "0: F0 F7"}));
}

TEST(Receiver, StopsWhereTheSinkHasNoRoomAndLosesNothing) {
  RecordedReceiver receiver;
  receiver.feed("04 F0 01 02");
  receiver.is_roomy = false;
  EXPECT_EQ(receiver.feed("04 03 04 05 / 05 F7 00 00 / 09"), Lines{});
  EXPECT_EQ(receiver.taken, 4U);
  receiver.is_roomy = true;
  EXPECT_EQ(receiver.feed("05 F7 00 00"), Lines{"0: F0 01 02 03 04 05 F7"});
}

TEST(Receiver, AResetDropsWhatIsOpen) {
  RecordedReceiver receiver;
  receiver.feed("04 F0 01 02 / 24 F0 01 02 / 3F C0 00 00 / 3F 01 00 00");
  receiver->reset();
  EXPECT_EQ(receiver.lines(), (Lines{"0! reset", "2! reset"}));
  EXPECT_EQ(receiver.feed("05 F7 00 00 / 3F 02 00 00"), (Lines{"0! no-start", "3! no-start"}));
}

TEST(Receiver, LostInputCostsTheOpenMessageAndOneFinding) {
  RecordedReceiver receiver;
  receiver.feed("04 F0 01 02");
  for (const Cable cable : {Cable{0}, Cable{0}, Cable{1}, Cable{9}}) receiver->input_lost(cable, 0);
  EXPECT_EQ(receiver.feed("06 03 F7 00 / 16 03 F7 00"), Lines{"0! lost-input"});
}

TEST(Receiver, CountsForEachCableAndFinding) {
  RecordedReceiver receiver;
  receiver.feed(
      "14 F0 01 02 / 17 F0 01 F7 / 19 90 3C 64 / 26 F0 01 00 / 26 F0 01 00 / 5F F8 00 00 / 00");
  const RxCounters& one = receiver->cables()[1].counters();
  EXPECT_EQ(one.sysex, 1U);
  EXPECT_EQ(one.messages, 1U);
  EXPECT_EQ(one.dropped, 1U);
  EXPECT_EQ(one[Finding::kRestart], 1U);
  EXPECT_EQ(one[Finding::kNoEnd], 0U);
  EXPECT_EQ(receiver->count(Finding::kNoEnd), 2U);
  EXPECT_EQ(receiver->count(Finding::kBadCable), 1U);
  EXPECT_EQ(receiver->count(Finding::kShortTransfer), 1U);
}

TEST(Receiver, TheObserverSeesEveryStateChange) {
  using enum RxState;
  RecordedReceiver receiver;
  receiver.feed("07 F0 01 F7 / 04 F0 01 02 / 04 F0 01 02 / 09 90 3C 64 / 05 F7 00 00");
  EXPECT_EQ(receiver.states, (std::vector{kAccumulating, kComplete, kIdle, kAccumulating, kIdle,
                                          kAccumulating, kError, kIdle}));
}

TEST(Receiver, NeverGoesBeyondTheMemoryItWasGiven) {
  RecordedReceiver sink;
  ReceiverStorage<2, 8> storage;
  const Receiver<RecordedReceiver> small({.cables = 16, .max_sysex = 256}, storage.memory(), sink);
  EXPECT_EQ(small.cables().size(), 2U);
  EXPECT_EQ(small.max_sysex(), 8U);
  Receiver<RecordedReceiver> empty({}, {}, sink);
  EXPECT_EQ(empty.receive(hex("07 F0 01 F7"), 0), 4U);
  EXPECT_EQ(empty.count(Finding::kBadCable), 1U);
}

}  // namespace
}  // namespace sysex::testing
