#include "sysex/transmitter.hpp"

#include <gtest/gtest.h>

#include "sysex/testing/text.hpp"

namespace sysex::testing {
namespace {

using enum SendResult;

class Transmit : public ::testing::Test {
 protected:
  SendResult copy(std::string_view message, std::size_t cable = 0) {
    return transmitter_.accept(cable_at(cable), Outgoing::copy(hex(message)));
  }
  SendResult borrow(const Buffer& sysex, std::size_t cable = 0) {
    return transmitter_.accept(cable_at(cable), Outgoing::borrow(sysex));
  }
  SendResult chunk(std::string_view piece) {
    return transmitter_.accept(Cable{0}, Outgoing::chunk(lent_.emplace_back(hex(piece))));
  }
  Progress progress(std::size_t cable = 0) { return transmitter_.stream(cable_at(cable)).progress; }

  /// The host reads one transfer.
  std::optional<Buffer> read(Ticks now = 0) {
    const std::optional<Bytes> transfer = transmitter_.next_transfer(now);
    if (!transfer) return std::nullopt;
    transmitter_.on_transfer_complete();
    return Buffer(transfer->begin(), transfer->end());
  }
  Buffer read_bytes() {
    Buffer all;
    while (const auto transfer = read()) all.insert(all.end(), transfer->begin(), transfer->end());
    return all;
  }
  std::string read_all() { return text_of(read_bytes(), 4); }

  std::array<TxCable, 4> cables_;
  Transmitter transmitter_{{}, cables_};
  std::vector<Buffer> lent_;
};

TEST_F(Transmit, GivesShortMessagesTheirCinAndZeroPadding) {
  for (const char* message : {"80 01 02", "9F 01 02", "C0 05", "D0 05", "E0 01 02", "F1 01",
                              "F2 01 02", "F3 01", "F6", "F8"}) {
    EXPECT_EQ(copy(message, 2), kOk);
  }
  EXPECT_EQ(read_all(),
            "28 80 01 02 / 29 9F 01 02 / 2C C0 05 00 / 2D D0 05 00 / 2E E0 01 02 / "
            "22 F1 01 00 / 23 F2 01 02 / 22 F3 01 00 / 25 F6 00 00 / 2F F8 00 00");
  EXPECT_EQ(cables_[2].counters().sysex, 0U);
}

TEST_F(Transmit, RefusesWhatIsNotAMessageAndSendsNothingOfIt) {
  EXPECT_EQ(copy("F8", 4), kInvalidCable);
  for (const char* message :
       {"", "3C", "90 3C", "90 3C 64 00", "90 80 64", "90 3C 80", "F4", "F7", "F0", "F0 80 F7"}) {
    EXPECT_EQ(copy(message), kInvalidData) << message;
  }
  EXPECT_EQ(borrow(hex("01 02 F7")), kNoF0);
  EXPECT_EQ(borrow(hex("F0 01 02")), kNoF7);
  EXPECT_EQ(transmitter_.refused(), 13U);
  EXPECT_EQ(read(), std::nullopt);
}

TEST_F(Transmit, FindsABadByteAtAnyPlaceBeforeTheFirstLeaves) {
  for (std::size_t size = 3; size < 70; ++size) {
    for (std::size_t at = 1; at + 1 < size; ++at) {
      Buffer sysex = sysex_of(size);
      sysex[at] = at % 2 == 0 ? 0x80 : kSysexEnd;
      ASSERT_EQ(borrow(sysex), kInvalidData) << size << " " << at;
    }
  }
  EXPECT_EQ(read(), std::nullopt);
}

TEST_F(Transmit, EndsEveryLengthCanonically) {
  for (std::size_t size = 2; size <= 600; ++size) {
    const Buffer sysex = sysex_of(size);
    ASSERT_EQ(borrow(sysex, 1), kOk);
    ASSERT_EQ(read_bytes(), packets_of(sysex, 1)) << size;
    ASSERT_EQ(progress(1), Progress::kSent);
    ASSERT_EQ(transmitter_.accept(Cable{1}, Outgoing::copy(sysex)),
              size <= kMaxCopiedSysex ? kOk : kOverflow);
    ASSERT_EQ(read_bytes(), size <= kMaxCopiedSysex ? packets_of(sysex, 1) : Buffer{}) << size;
  }
  EXPECT_EQ(cables_[1].counters().sysex, 599 + kMaxCopiedSysex - 1);
}

TEST_F(Transmit, JoinsChunksOfAnySizeIntoCanonicalPackets) {
  const Buffer sysex = sysex_of(50);
  for (std::size_t step = 1; step <= sysex.size(); ++step) {
    Buffer sent;
    for (std::size_t at = 0; at < sysex.size(); at += step) {
      ASSERT_EQ(chunk(text_of(Bytes(sysex).subspan(at, std::min(step, sysex.size() - at)))), kOk);
      const Buffer some = read_bytes();
      sent.insert(sent.end(), some.begin(), some.end());
    }
    ASSERT_EQ(sent, packets_of(sysex)) << step;
  }
}

TEST_F(Transmit, ChecksEachChunkByItself) {
  EXPECT_EQ(chunk("01 02"), kNoF0);
  EXPECT_EQ(chunk(""), kInvalidData);
  EXPECT_EQ(chunk("F0 01 02 03"), kOk);
  EXPECT_EQ(chunk("04"), kBusy);
  EXPECT_EQ(read_all(), "04 F0 01 02");
  EXPECT_EQ(chunk("04 F7 05"), kInvalidData);
  EXPECT_EQ(chunk("F0 04"), kBusy);
  EXPECT_EQ(chunk("04 F7"), kOk);
  EXPECT_EQ(read_all(), "07 03 04 F7");
}

TEST_F(Transmit, AnAbortSendsNoF7AndFreesTheCable) {
  EXPECT_EQ(chunk("F0 01 02 03"), kOk);
  EXPECT_EQ(copy("F0 05 F7"), kOk);
  EXPECT_EQ(read_all(), "04 F0 01 02");
  transmitter_.abort(Cable{0});
  transmitter_.abort(Cable{9});
  EXPECT_EQ(read_all(), "07 F0 05 F7");
  EXPECT_EQ(progress(), Progress::kAborted);
  EXPECT_EQ(progress(9), Progress::kNone);
  EXPECT_EQ(cables_[0].counters().given_up, 1U);
}

TEST_F(Transmit, OnlyRealTimePassesASysexOnItsCable) {
  EXPECT_EQ(copy("C0 01"), kOk);
  EXPECT_EQ(chunk("F0 01 02"), kOk);
  EXPECT_EQ(copy("90 3C 64"), kOk);
  EXPECT_EQ(copy("F8"), kOk);
  EXPECT_EQ(copy("90 3E 64", 1), kOk);
  EXPECT_EQ(read_all(), "0C C0 01 00 / 0F F8 00 00 / 04 F0 01 02 / 19 90 3E 64");
  EXPECT_EQ(chunk("F7"), kOk);
  EXPECT_EQ(read_all(), "05 F7 00 00 / 09 90 3C 64");
}

TEST_F(Transmit, RealTimeKeepsItsPlaceWhenThatCostsNoTime) {
  for (const char* message : {"FC", "F2 00 01", "FB", "90 3C 64"}) EXPECT_EQ(copy(message), kOk);
  EXPECT_EQ(read_all(), "0F FC 00 00 / 03 F2 00 01 / 0F FB 00 00 / 09 90 3C 64");
}

TEST_F(Transmit, RealTimeLeavesInTheNextTransferWhateverIsQueued) {
  const Buffer sysex = sysex_of(1000);
  for (std::size_t cable = 0; cable < 3; ++cable) EXPECT_EQ(borrow(sysex, cable), kOk);
  for (int i = 0; i < 30; ++i) EXPECT_EQ(copy("90 3C 64", 3), kOk);
  for (std::size_t i = 0; i < 16; ++i) EXPECT_EQ(copy("F8", i % 4), kOk);
  EXPECT_EQ(copy("F8"), kBusy);
  const Buffer transfer = read().value();
  EXPECT_EQ(std::count(transfer.begin(), transfer.end(), 0xF8), 16);
}

TEST_F(Transmit, NoCableStarves) {
  const Buffer sysex = sysex_of(10'000);
  for (std::size_t cable = 0; cable < 4; ++cable) EXPECT_EQ(borrow(sysex, cable), kOk);
  for (int transfer = 0; transfer < 12; ++transfer) EXPECT_EQ(read().value()[0] >> 4, transfer % 4);
}

TEST_F(Transmit, BatchesButDoesNotHoldALoneMessageBack) {
  EXPECT_EQ(copy("90 3C 64"), kOk);
  EXPECT_EQ(read().value().size(), 4U);
  for (int i = 0; i < 20; ++i) EXPECT_EQ(copy("90 3C 64"), kOk);
  EXPECT_EQ(read().value().size(), 64U);
  EXPECT_EQ(read().value().size(), 16U);
  EXPECT_EQ(read(), std::nullopt);
}

TEST_F(Transmit, FollowsABurstOfFullTransfersWithAnEmptyOne) {
  const Buffer sysex = sysex_of(96);
  EXPECT_EQ(borrow(sysex), kOk);
  EXPECT_EQ(read().value().size(), 64U);
  EXPECT_EQ(read().value().size(), 64U);
  EXPECT_EQ(read(), Buffer{});
  EXPECT_EQ(read(), std::nullopt);
}

TEST_F(Transmit, LeavesABusyEndpointAndItsBufferAlone) {
  EXPECT_EQ(copy("F0 01 F7"), kOk);
  const Bytes in_flight = transmitter_.next_transfer(0).value();
  EXPECT_EQ(copy("F0 02 F7"), kOk);
  EXPECT_FALSE(transmitter_.next_transfer(0));
  EXPECT_TRUE(transmitter_.poll(5000));
  EXPECT_EQ(text_of(in_flight), "07 F0 01 F7");
  transmitter_.on_transfer_complete();
  EXPECT_EQ(read_all(), "07 F0 02 F7");
}

TEST_F(Transmit, AcceptsAMessageWholeOrNotAtAll) {
  for (std::size_t i = 0; i + 1 < kQueuedPacketsPerCable; ++i) EXPECT_EQ(copy("C0 01"), kOk);
  EXPECT_EQ(copy("F0 01 02 F7"), kBusy);
  EXPECT_EQ(copy("F0 01 F7"), kOk);
  EXPECT_EQ(copy("C0 01"), kBusy);
  EXPECT_EQ(read_bytes().size(), 4 * kQueuedPacketsPerCable);
  EXPECT_EQ(transmitter_.refused(), 0U);
}

TEST_F(Transmit, GivesUpWhenTheHostStopsReadingAndForgesNoF7) {
  const Buffer sysex = sysex_of(241);
  constexpr Ticks kStart = 0xFFFFFF00;
  EXPECT_EQ(borrow(sysex), kOk);
  EXPECT_EQ(copy("90 3C 64"), kOk);
  EXPECT_EQ(progress(), Progress::kWaiting);
  EXPECT_TRUE(transmitter_.next_transfer(kStart));
  EXPECT_FALSE(transmitter_.poll(kStart + 1000));
  EXPECT_EQ(progress(), Progress::kSending);
  EXPECT_TRUE(transmitter_.poll(kStart + 1001));
  EXPECT_FALSE(transmitter_.poll(kStart + 1002));
  EXPECT_EQ(progress(), Progress::kTimedOut);
  EXPECT_EQ(borrow(sysex), kTimeout);
  EXPECT_EQ(chunk("01 F7"), kTimeout);

  transmitter_.on_transfer_complete();
  EXPECT_EQ(read_all(), "09 90 3C 64");
  EXPECT_EQ(borrow(sysex), kOk);
  EXPECT_EQ(read_bytes(), packets_of(sysex));
}

TEST_F(Transmit, GivesUpAHalfSentCopyToo) {
  EXPECT_EQ(transmitter_.accept(Cable{0}, Outgoing::copy(sysex_of(90))), kOk);
  EXPECT_TRUE(transmitter_.next_transfer(0));
  EXPECT_EQ(copy("F0 01 F7"), kOk);
  EXPECT_TRUE(transmitter_.poll(1001));
  transmitter_.on_transfer_complete();
  EXPECT_EQ(read_all(), "07 F0 01 F7");
  EXPECT_EQ(cables_[0].counters().given_up, 1U);
}

TEST_F(Transmit, WithoutATimeoutItWaitsForEver) {
  transmitter_.configure({.timeout = 0});
  EXPECT_EQ(copy("F8"), kOk);
  EXPECT_TRUE(transmitter_.next_transfer(0));
  EXPECT_FALSE(transmitter_.poll(1'000'000));
}

TEST_F(Transmit, AResetDropsAllPendingOutput) {
  EXPECT_EQ(chunk("F0 01 02 03"), kOk);
  EXPECT_TRUE(transmitter_.next_transfer(0));
  for (const char* message : {"F8", "90 3C 64", "F0 01 F7"}) EXPECT_EQ(copy(message, 1), kOk);
  transmitter_.reset();
  EXPECT_EQ(read(), std::nullopt);
  EXPECT_EQ(chunk("F7"), kReset);
  EXPECT_EQ(cables_[0].counters().given_up + cables_[1].counters().given_up, 2U);
}

TEST_F(Transmit, CountsEveryMessageThatAResetOrATimeoutCosts) {
  EXPECT_EQ(copy("C0 01"), kOk);
  EXPECT_EQ(transmitter_.accept(Cable{0}, Outgoing::copy(sysex_of(90))), kOk);
  EXPECT_TRUE(transmitter_.next_transfer(0));
  for (const char* message : {"F8", "90 3C 64", "F0 01 02 03 F7"}) EXPECT_EQ(copy(message, 1), kOk);
  EXPECT_FALSE(transmitter_.has_stood_still(1000));
  EXPECT_TRUE(transmitter_.poll(1001));
  EXPECT_TRUE(transmitter_.has_stood_still(0)) << "even once the clock has come round";
  EXPECT_EQ(transmitter_.unread(), 1U);
  transmitter_.reset();
  EXPECT_EQ(transmitter_.unread(), 5U);
}

TEST_F(Transmit, TakesAShortCutOnlyWhereItChangesNothing) {
  const Packet note(Cable{0}, Cin{9}, 0x643C90);
  EXPECT_TRUE(transmitter_.is_free_for(Cable{0}));
  EXPECT_EQ(chunk("F0 01 02"), kOk);
  EXPECT_EQ(read_all(), "04 F0 01 02");
  EXPECT_FALSE(transmitter_.is_free_for(Cable{0}));
  EXPECT_TRUE(transmitter_.is_free_for(Cable{1}));
  for (std::size_t i = 0; i < kQueuedPacketsPerCable; ++i)
    EXPECT_TRUE(transmitter_.try_queue(note));
  EXPECT_FALSE(transmitter_.try_queue(note));
}

TEST_F(Transmit, AbortsOnlyWhatReadsFromTheMemoryThatIsTakenBack) {
  const std::array sysex{sysex_of(100), sysex_of(100)};
  for (std::size_t cable = 0; cable < 2; ++cable) EXPECT_EQ(borrow(sysex[cable], cable), kOk);
  transmitter_.abort_readers_of(sysex[0]);
  EXPECT_EQ(read_bytes(), packets_of(sysex[1], 1));
}

TEST_F(Transmit, KeepsToARateLimit) {
  transmitter_.configure({.bytes_per_second = 3125});
  const Buffer sysex = sysex_of(20'000);
  EXPECT_EQ(borrow(sysex), kOk);
  std::size_t sent = 0;
  for (Ticks now = 0; now <= 2000; now += 10) {
    while (const auto transfer = read(now)) sent += transfer->size() / 4 * 3;
  }
  EXPECT_NEAR(static_cast<double>(sent), 6250, 3);
  EXPECT_EQ(copy("F8"), kOk);
  EXPECT_EQ(text_of(read(2000).value()), "0F F8 00 00");
}

TEST_F(Transmit, KeepsToALengthCap) {
  transmitter_.configure({.max_sysex = 4});
  EXPECT_EQ(copy("F0 01 02 03 F7"), kOverflow);
  EXPECT_EQ(borrow(hex("F0 01 02 03 F7")), kOverflow);
  EXPECT_EQ(chunk("F0 01 02"), kOk);
  EXPECT_EQ(read_all(), "04 F0 01 02");
  EXPECT_EQ(chunk("03 F7"), kOverflow);
  EXPECT_EQ(chunk("F7"), kOk);
}

}  // namespace
}  // namespace sysex::testing
