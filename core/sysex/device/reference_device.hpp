// Public. The application that the simulator runs on top of the engine.
#pragma once

#include <atomic>

#include "sysex/message.hpp"
#include "sysex/protocol/bench_control.hpp"
#include "sysex/usb_forwarder.hpp"

namespace sysex {

/// Attach it as the engine's application node.
class ReferenceDevice final : public Handler {
 public:
  explicit ReferenceDevice(UsbForwarder& usb) : usb_(&usb) {}

  bool handle(Node destination, const Message& message) override;
  bool claims(Node source, Bytes head) const override;
  void on_bus_reset() override;

  bench_control::Loopback loopback() const { return loopback_.load(std::memory_order_relaxed); }

 private:
  UsbForwarder* usb_;
  // claims() reads it in the interrupt.
  std::atomic<bench_control::Loopback> loopback_{bench_control::Loopback::kOff};
};

}  // namespace sysex
