// libFuzzer: any traffic, time and calls, in any order. What leaves is always well formed.
#include <fuzzer/FuzzedDataProvider.h>

#include <cstdlib>
#include <optional>
#include <vector>

#include "sysex/engine.hpp"

namespace {

using sysex::Bytes;

struct FuzzPort {
  sysex::Ticks now_ms() const { return now; }
  static std::uint32_t lock() { return 0; }
  static void unlock(std::uint32_t /*token*/) {}
  void resume_out() { is_armed = true; }
  void transmit(Bytes transfer) {
    if (in_flight || transfer.size() > sysex::kTransferSize || transfer.size() % 4 != 0)
      std::abort();
    in_flight = transfer;
  }

  sysex::Ticks now = 0;
  bool is_armed = true;
  std::optional<Bytes> in_flight;
};

constexpr sysex::EngineSize kSmall{.cables = 2, .max_sysex = 16, .queue_bytes = 96};
using SmallEngine = sysex::Engine<FuzzPort&, kSmall>;

// The receiver is the judge of what is well formed. A message may be abandoned, though.
struct Judge : sysex::NoObserver {
  static bool has_room(std::size_t /*bytes*/) { return true; }
  static bool claims(sysex::Cable /*cable*/, Bytes /*head*/) { return true; }
  static void deliver(sysex::Cable /*cable*/, sysex::Part /*part*/, Bytes /*bytes*/) {}
  static void on_finding(sysex::Cable /*cable*/, sysex::Finding finding, Bytes /*dropped*/) {
    using enum sysex::Finding;
    if (finding != kRestart && finding != kInterrupted && finding != kReset) std::abort();
  }
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider input(data, size);
  FuzzPort port;
  port.now = input.ConsumeIntegral<sysex::Ticks>();
  SmallEngine engine(port, {.sysex_survives_interruption = input.ConsumeBool(),
                            .transmit = {.bytes_per_second = input.ConsumeBool() ? 3125U : 0U}});
  for (std::size_t i = 0; i < SmallEngine::kCables; ++i) {
    engine.connect(sysex::node_at(i), sysex::node_at(input.ConsumeBool() ? i : 0));
  }
  Judge judge;
  sysex::ReceiverStorage<SmallEngine::kCables, 64> storage;
  sysex::Receiver host({.cables = SmallEngine::kCables, .max_sysex = 64}, storage.memory(), judge,
                       judge);

  std::vector<std::vector<std::uint8_t>> lent;
  const auto bytes = [&] {
    return Bytes(lent.emplace_back(
        input.ConsumeBytes<std::uint8_t>(input.ConsumeIntegralInRange<std::size_t>(0, 64))));
  };
  while (input.remaining_bytes() != 0) {
    const sysex::Cable cable = sysex::cable_at(input.ConsumeIntegralInRange<std::size_t>(0, 2));
    switch (input.ConsumeIntegralInRange(0, 8)) {
      case 0:
        if (port.is_armed) port.is_armed = engine.on_out_transfer(bytes());
        break;
      case 1:
        if (!port.in_flight) break;
        static_cast<void>(host.receive(*std::exchange(port.in_flight, std::nullopt), 0));
        engine.on_in_complete();
        break;
      case 2:
        port.now += input.ConsumeIntegralInRange<sysex::Ticks>(0, 1500);
        engine.periodic();
        break;
      case 3:
        port = {port.now, true, {}};
        host.reset();
        engine.on_bus_reset();
        break;
      case 4: static_cast<void>(engine.send(cable, sysex::Outgoing::copy(bytes()))); break;
      case 5: static_cast<void>(engine.send(cable, sysex::Outgoing::chunk(bytes()))); break;
      case 6: engine.abort(cable); break;
      default: engine.process();
    }
  }
  return 0;
}
