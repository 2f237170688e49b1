// Test support: the simulator with its loopback on, and everything that crosses the bus.
#pragma once

#include <memory>
#include <utility>

#include "sim/backends/sim/sim_device.hpp"
#include "sim/bus/virtual_bus.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {

class EchoBench final : TargetListener {
 public:
  using Loopback = sysex::bench_control::Loopback;

  explicit EchoBench(const BusOptions& options = {}, Loopback loopback = Loopback::kOn)
      : device(new SimDevice({.faults = options.faults})),
        bus(std::unique_ptr<Device>(device), options) {
    bus.send_setup(packetize(Cable{0}, sysex::bench_control::set_loopback(loopback)));
    bus.wait(Millis{50});
    bus.set_listener(this);
  }

  void send(std::size_t cable, Bytes message) {
    bus.send(packetize(sysex::cable_at(cable), message));
  }

  /// Lets all that was sent be taken and answered.
  void settle() {
    wait_until_sent(bus, std::chrono::minutes(10));
    bus.wait(std::chrono::seconds(6));
    analyzer_.advance_to(bus.now());
  }

  std::vector<ByteVector> echoes(std::size_t cable = 0) const {
    return seen.messages(Direction::kIn, cable);
  }
  std::uint32_t count(sysex::Finding finding) const {
    return device->engine().receiver().count(finding);
  }

  struct Crossing {
    Duration time;
    ByteVector bytes;
  };

  SimDevice* device;
  VirtualBus bus;
  Recording seen;
  std::vector<Crossing> outs;
  std::vector<Crossing> ins;

 private:
  void on_transfer(const Transfer& transfer) override {
    if (transfer.kind == Transfer::Kind::kData) {
      (transfer.direction == Direction::kOut ? outs : ins)
          .push_back({transfer.time, to_vector(transfer.bytes)});
    }
    analyzer_.feed(transfer);
  }
  void on_event(const Event& event) override { seen.on_event(event); }

  Analyzer analyzer_{{.timeout = {}}, seen};
};

}  // namespace sysexbench::testing
