// A second thread plays the USB interrupt. This is harsher than a chip, where the main loop stands
// still meanwhile. It means most under ThreadSanitizer.
#include <gtest/gtest.h>

#include <atomic>
#include <mutex>
#include <thread>

#include "sysex/engine.hpp"
#include "sysex/testing/text.hpp"

namespace sysex::testing {
namespace {

struct ThreadedPort {
  static Ticks now_ms() { return 0; }
  std::uint32_t lock() {
    mutex.lock();
    return 0;
  }
  void unlock(std::uint32_t /*token*/) { mutex.unlock(); }
  void transmit(Bytes transfer) {
    in_flight = transfer;
    is_in_flight = true;
  }
  void resume_out() { is_out_armed = true; }

  std::recursive_mutex mutex;
  Bytes in_flight;
  std::atomic<bool> is_in_flight = false;
  std::atomic<bool> is_out_armed = true;
};

TEST(Interrupt, NothingIsLostOrTornWhileBothSidesRun) {
  using ThreadedEngine = Engine<ThreadedPort&>;
  ThreadedPort port;
  ThreadedEngine engine(port);
  engine.connect(Node{0}, Node{0});
  engine.connect(Node{1}, Node{1});

  Buffer wire;
  std::array<Buffer, 3> expected;
  for (std::uint32_t i = 0; i < 1500; ++i) {
    const Buffer packets = packets_of(sysex_of(2 + i * 7 % 700, i), i % 2);
    wire.insert(wire.end(), packets.begin(), packets.end());
    expected[i % 2].insert(expected[i % 2].end(), packets.begin(), packets.end());
  }
  const Buffer own = sysex_of(200);
  constexpr int kOwnMessages = 300;
  const Buffer own_packets = packets_of(own, 2);
  for (int i = 0; i < kOwnMessages; ++i)
    expected[2].insert(expected[2].end(), own_packets.begin(), own_packets.end());

  std::array<Buffer, 3> received;
  std::atomic<bool> is_done = false;
  std::thread interrupt([&] {
    Bytes unsent = wire;
    for (std::size_t left = wire.size() + expected[2].size(); left != 0;
         std::this_thread::yield()) {
      if (!unsent.empty() && port.is_out_armed.exchange(false)) {
        const Bytes transfer = unsent.first(std::min(unsent.size(), kTransferSize));
        unsent = unsent.subspan(transfer.size());
        if (engine.on_out_transfer(transfer)) port.is_out_armed = true;
      }
      if (port.is_in_flight.exchange(false)) {
        const Bytes transfer = port.in_flight;
        for (std::size_t i = 0; i < transfer.size(); ++i)
          received.at(transfer[i / 4 * 4] >> 4U).push_back(transfer[i]);
        left -= transfer.size();
        engine.on_in_complete();
      }
    }
    is_done = true;
  });
  for (int sent = 0; !is_done; std::this_thread::yield()) {
    engine.process();
    engine.periodic();
    if (sent < kOwnMessages && engine.send(Cable{2}, Outgoing::borrow(own)) == SendResult::kOk)
      ++sent;
  }
  interrupt.join();
  EXPECT_TRUE(received == expected);
}

}  // namespace
}  // namespace sysex::testing
