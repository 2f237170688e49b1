// What becomes of handlers in C++, and of what they hold, when their message is given up.
#include <gtest/gtest.h>

#include "sysex/engine.hpp"
#include "sysex/protocol/dispatcher.hpp"
#include "sysex/protocol/patch_service.hpp"
#include "sysex/protocol/universal_identity.hpp"
#include "sysex/testing/fakes.hpp"

namespace sysex::testing {
namespace {

class GivingUp : public ::testing::Test {
 protected:
  using PatientEngine = Engine<FakePort&>;
  static constexpr Ticks kPatience = 100;

  void arrive(Bytes packets) {
    for (; !packets.empty(); packets = packets.subspan(std::min(packets.size(), kTransferSize))) {
      ASSERT_TRUE(engine_.on_out_transfer(packets.first(std::min(packets.size(), kTransferSize))));
      engine_.process();
    }
  }
  void run(Ticks milliseconds, bool is_reading = true) {
    for (const Ticks end = port_.now + milliseconds; port_.now != end; ++port_.now) {
      engine_.process();
      engine_.periodic();
      if (!is_reading || !port_.in_flight) continue;
      const Bytes transfer = std::exchange(port_.in_flight, std::nullopt).value_or(Bytes{});
      sent_.insert(sent_.end(), transfer.begin(), transfer.end());
      engine_.on_in_complete();
    }
  }

  FakePort port_;
  PatientEngine engine_{port_, {.transmit = {.timeout = 0}, .patience = kPatience}};
  Buffer sent_;
};

TEST_F(GivingUp, TakesBackWhatTheHandlerHasLentToTheTransmitter) {
  struct Lender final : Handler {
    bool handle(Node /*destination*/, const Message& message) override {
      if (!std::exchange(has_lent, true))
        static_cast<void>(output->send({}, Outgoing::borrow(message.bytes)));
      return message.bytes.size() < 200;
    }
    Output* output = nullptr;
    bool has_lent = false;
  } lender;
  lender.output = &engine_;
  engine_.attach(PatientEngine::kApplication, &lender);
  arrive(packets_of(sysex_of(200)));
  arrive(hex("09 90 3C 64"));
  run(2 * kPatience, false);
  EXPECT_EQ(engine_.stream({}).progress, Progress::kAborted);
  EXPECT_EQ(engine_.router().counters().given_up, 1U);
}

TEST_F(GivingUp, OnOneDestinationLeavesTheOthersLoanAlone) {
  RecordingHandler stuck;
  stuck.is_busy = true;
  engine_.attach(PatientEngine::kApplication, &stuck);
  engine_.connect(Node{0}, Node{0});
  arrive(packets_of(sysex_of(200)));
  arrive(hex("19 90 3C 64"));
  run(2 * kPatience, false);
  run(10);
  EXPECT_EQ(sent_, packets_of(sysex_of(200)));
}

TEST_F(GivingUp, LeavesTheForwarderReadyForTheNextMessage) {
  engine_.connect(Node{0}, Node{0});
  arrive(packets_of(sysex_of(200, 1)));
  arrive(hex("09 90 3C 64"));
  run(11 * kPatience, false);
  run(10);
  sent_.clear();
  arrive(packets_of(sysex_of(200, 2)));
  run(10);
  EXPECT_EQ(sent_, packets_of(sysex_of(200, 2)));
}

struct HangingStorage final : PatchStorage {
  StorageResult read(PatchId /*id*/, std::span<std::uint8_t> /*patch*/, Ticks /*now*/) override {
    return StorageResult::kFailed;
  }
  StorageResult write(PatchId id, Bytes /*patch*/, Ticks /*now*/) override {
    if (!is_hanging) written.push_back(id.patch);
    return is_hanging ? StorageResult::kBusy : StorageResult::kOk;
  }
  bool is_hanging = true;
  Buffer written;
};

TEST_F(GivingUp, ADispatcherFinishesItsWriteAndAnswersOnlyTheNextRequest) {
  HangingStorage storage;
  patch::ServiceMemory<2> memory;
  const patch::Dialect dialect;
  patch::DeviceService patches(dialect, storage, memory);
  universal::DeviceService identity({});
  Dispatcher dispatcher(engine_);
  dispatcher.add(identity);
  dispatcher.add(patches);
  engine_.attach(PatientEngine::kApplication, &dispatcher);

  Buffer dump(dialect.dump_size());
  MessageWriter writer(dump);
  patch::write_dump(writer, dialect, {0, 7}, Buffer(dialect.patch_size), 0);
  const Buffer ask = packets_of(hex("F0 7E 7F 06 01 F7"));
  arrive(ask);
  run(10);
  const Buffer answer = std::exchange(sent_, {});

  arrive(packets_of(dump));
  arrive(ask);
  run(2 * kPatience);
  EXPECT_EQ(dispatcher.lost_replies(), 1U);
  storage.is_hanging = false;
  run(10);
  EXPECT_EQ(storage.written, Buffer{7});
  EXPECT_EQ(text_of(sent_), text_of(answer));
}

}  // namespace
}  // namespace sysex::testing
