#include "sim/bus/virtual_endpoints.hpp"

#include <fmt/core.h>

#include "sim/base/hex.hpp"

namespace sysexbench {

void VirtualEndpoints::transmit(Bytes transfer) {
  if (in_flight_) {
    complaints_.push_back(
        {"busy-endpoint", fmt::format("the firmware transmitted on a busy endpoint, which loses {}",
                                      abbreviated_hex(*in_flight_))});
  }
  if (transfer.size() > sysex::kTransferSize) {
    complaints_.push_back(
        {"long-transfer",
         fmt::format("the firmware transmitted {} bytes on a 64-byte endpoint", transfer.size())});
  }
  in_flight_ = head_of(transfer, sysex::kTransferSize);
  std::copy(in_flight_->begin(), in_flight_->end(), as_handed_over_.begin());
}

std::optional<Bytes> VirtualEndpoints::take_in_data() {
  if (!in_flight_) return std::nullopt;
  const Bytes buffer = *std::exchange(in_flight_, std::nullopt);
  std::copy(buffer.begin(), buffer.end(), as_read_.begin());
  if (!sysex::starts_with(as_handed_over_, buffer)) {
    complaints_.push_back(
        {"buffer-changed", fmt::format("an IN buffer changed in flight, from {} to {}",
                                       abbreviated_hex(Bytes(as_handed_over_).first(buffer.size())),
                                       abbreviated_hex(buffer))});
  }
  return Bytes(as_read_).first(buffer.size());
}

void VirtualEndpoints::reset() {
  in_flight_.reset();
  is_out_armed_ = true;
}

}  // namespace sysexbench
