// Properties of the transmitter and the receiver together. CTest fixes RapidCheck's seed; run by
// itself the program picks one and prints it, and RC_PARAMS="seed=N" repeats that run.
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <deque>
#include <random>

#include "sysex/receiver.hpp"
#include "sysex/testing/text.hpp"
#include "sysex/transmitter.hpp"

namespace sysex::testing {
namespace {

using Traffic = std::array<std::deque<Buffer>, kMaxCables>;

struct Collector {
  static bool has_room(std::size_t /*bytes*/) { return true; }
  static bool claims(Cable /*cable*/, Bytes /*head*/) { return true; }
  void deliver(Cable cable, Part part, Bytes bytes) {
    std::deque<Buffer>& messages = traffic[index_of(cable)];
    if (part == Part::kWhole || part == Part::kFirst) messages.emplace_back();
    messages.back().insert(messages.back().end(), bytes.begin(), bytes.end());
  }
  Traffic traffic;
};

// Sends all the messages, each cable's in order, and returns each cable's packets.
std::array<Buffer, kMaxCables> transmit_all(const Traffic& traffic) {
  std::array<TxCable, kMaxCables> cables;
  Transmitter transmitter({}, cables);
  std::array<std::size_t, kMaxCables> next{};
  std::array<Buffer, kMaxCables> packets;
  do {
    transmitter.on_transfer_complete();
    for (std::size_t cable = 0; cable < kMaxCables; ++cable) {
      for (; next[cable] < traffic[cable].size(); ++next[cable]) {
        const Buffer& message = traffic[cable][next[cable]];
        const Outgoing outgoing =
            message.size() > 20 ? Outgoing::borrow(message) : Outgoing::copy(message);
        if (transmitter.accept(cable_at(cable), outgoing) != SendResult::kOk) break;
      }
    }
    const Bytes transfer = transmitter.next_transfer(0).value_or(Bytes{});
    for (std::size_t i = 0; i < transfer.size(); ++i)
      packets[transfer[i / 4 * 4] >> 4U].push_back(transfer[i]);
  } while (transmitter.is_endpoint_busy());
  return packets;
}

// Mixes the cables in random runs, and cuts the result into transfers at random packets.
Traffic round_trip(const Traffic& traffic, std::uint32_t seed) {
  std::mt19937 random(seed);
  const std::array<Buffer, kMaxCables> packets = transmit_all(traffic);
  std::vector<Bytes> rests(packets.begin(), packets.end());
  Buffer wire;
  while (!rests.empty()) {
    Bytes& rest = rests[random() % rests.size()];
    const Bytes run = rest.first(std::min<std::size_t>(rest.size(), 4 + random() % 24 * 4));
    wire.insert(wire.end(), run.begin(), run.end());
    rest = rest.subspan(run.size());
    std::erase_if(rests, [](Bytes candidate) { return candidate.empty(); });
  }
  Collector collector;
  ReceiverStorage<kMaxCables, 256> storage;
  Receiver<Collector> receiver({.cables = kMaxCables}, storage.memory(), collector);
  for (Bytes rest = wire; !rest.empty();) {
    rest = rest.subspan(
        receiver.receive(rest.first(std::min<std::size_t>(rest.size(), random() % 17 * 4)), 0));
  }
  return collector.traffic;
}

TEST(RoundTrip, EveryLengthTo600) {
  for (std::uint32_t seed = 1; seed <= 8; ++seed) {
    Traffic traffic;
    for (std::uint32_t size = 2; size <= 600; ++size)
      traffic[size * seed % kMaxCables].push_back(sysex_of(size, size + seed));
    EXPECT_TRUE(round_trip(traffic, seed) == traffic) << "seed " << seed;
  }
}

TEST(RoundTrip, LengthsAround65535AndBeyond) {
  Traffic traffic;
  for (std::uint32_t size = 65'530; size <= 65'541; ++size)
    traffic[size % 4].push_back(sysex_of(size, size));
  traffic[9].push_back(sysex_of(1'000'003));
  EXPECT_TRUE(round_trip(traffic, 1) == traffic);
}

TEST(RoundTrip, AHundredThousandMessagesKeepTheirOrder) {
  Traffic traffic;
  for (std::uint32_t i = 0; i < 100'000; ++i) {
    const Buffer note{0x90, static_cast<std::uint8_t>(i / 128 % 128),
                      static_cast<std::uint8_t>(i % 128)};
    traffic[i % 4].push_back(i % 3 == 0 ? note : sysex_of(5 + i % 29, i));
  }
  EXPECT_TRUE(round_trip(traffic, 1) == traffic);
}

TEST(RoundTrip, AnyMessagesUnderAnySplitAndMixOfCables) {
  EXPECT_TRUE(rc::check([](const std::vector<std::uint16_t>& choices, std::uint32_t seed) {
    Traffic traffic;
    for (const std::uint32_t choice : choices)
      traffic[choice % kMaxCables].push_back(sysex_of(2 + choice / kMaxCables, seed));
    RC_ASSERT(static_cast<bool>(round_trip(traffic, seed) == traffic));
  }));
}

}  // namespace
}  // namespace sysex::testing
