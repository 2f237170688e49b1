#include "sysex/device/reference_device.hpp"

namespace sysex {

using bench_control::Loopback;

bool ReferenceDevice::handle(Node /*destination*/, const Message& message) {
  if (message.part != Part::kWhole) return usb_->handle(message.source, message);
  if (const std::optional<Loopback> mode = bench_control::parse_set_loopback(message.bytes)) {
    loopback_.store(*mode, std::memory_order_relaxed);
    return true;
  }
  return loopback() == Loopback::kOff || usb_->handle(message.source, message);
}

bool ReferenceDevice::claims(Node /*source*/, Bytes /*head*/) const {
  return loopback() == Loopback::kStreaming;
}

void ReferenceDevice::on_bus_reset() { loopback_.store(Loopback::kOff, std::memory_order_relaxed); }

}  // namespace sysex
