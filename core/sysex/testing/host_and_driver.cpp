#include "sysex/testing/host_and_driver.hpp"

#include <gtest/gtest.h>

#include <utility>

namespace sysex::testing {
namespace {

HostAndDriver* current = nullptr;

}  // namespace

HostAndDriver::HostAndDriver(Driver driver) : driver_(driver) {
  current = this;
  sysex_engine_init();
}

HostAndDriver::~HostAndDriver() { EXPECT_EQ(lock_depth, 0U); }

void HostAndDriver::send(std::size_t cable, const Buffer& message) {
  if (message.front() == kSysexStart) return send_packets(packets_of(message, cable));
  Buffer packet{static_cast<std::uint8_t>(cable << 4U | message.front() >> 4U)};
  packet.insert(packet.end(), message.begin(), message.end());
  packet.resize(4);
  send_packets(packet);
}

void HostAndDriver::send_packets(const Buffer& packets) {
  unsent_.insert(unsent_.end(), packets.begin(), packets.end());
}

void HostAndDriver::reset_bus() {
  unsent_.clear();
  unfinished_ = {};
  in_flight_.reset();
  sysex_usb_reset();
  is_out_armed = true;
}

void HostAndDriver::let_bus_run(std::uint64_t microseconds) {
  now_us += microseconds;
  if (is_reading && in_flight_) read_in();
  if (is_out_armed && !unsent_.empty()) write_out();
}

void HostAndDriver::run(std::uint64_t milliseconds, std::uint64_t step_us) {
  for (const std::uint64_t end = now_us + 1000 * milliseconds; now_us < end;) {
    let_bus_run(step_us);
    if (in_main_loop) in_main_loop();
    router_process();
    sysex_engine_periodic_task();
  }
}

void HostAndDriver::transmit(Bytes transfer) {
  EXPECT_FALSE(in_flight_) << "the endpoint is busy";
  in_flight_ = transfer;
}

// Written without the code under test.
void HostAndDriver::read_in() {
  const Bytes transfer = std::exchange(in_flight_, std::nullopt).value_or(Bytes{});
  for (std::size_t at = 0; at < transfer.size(); at += 4) {
    constexpr std::array<std::size_t, 16> kSizes{0, 0, 2, 3, 3, 1, 2, 3, 3, 3, 3, 3, 2, 2, 3, 1};
    const std::size_t cable = transfer[at] / 16;
    const std::size_t cin = transfer[at] % 16;
    const Bytes bytes = transfer.subspan(at + 1, kSizes[cin]);
    if (cin == 0xF) {
      received.at(cable).emplace_back(bytes.begin(), bytes.end());
      continue;
    }
    Buffer& message = unfinished_.at(cable);
    if (bytes[0] > kDataMask && bytes[0] != kSysexEnd) message.clear();
    message.insert(message.end(), bytes.begin(), bytes.end());
    if (cin != 4) received[cable].push_back(std::exchange(message, {}));
  }
  sysex_usb_in_complete();
}

void HostAndDriver::write_out() {
  const auto end = unsent_.begin() + std::min<std::ptrdiff_t>(64, std::ssize(unsent_));
  const Buffer transfer(unsent_.begin(), end);
  unsent_.erase(unsent_.begin(), end);
  for (std::size_t at = 0; at < transfer.size(); at += 4) {
    if (transfer[at + 1] > kDataMask && transfer[at + 1] != kSysexEnd) ++messages_begun;
  }
  if (driver_ == Driver::kByTransfer || driver_ == Driver::kTransfersRegardless) {
    const bool may_go_on = sysex_rx_process_transfer(transfer.data(), transfer.size());
    is_out_armed = may_go_on || driver_ == Driver::kTransfersRegardless;
    return;
  }
  for (std::size_t at = 0; at < transfer.size(); at += 4) sysex_rx_process_packet(&transfer[at]);
  is_out_armed = driver_ == Driver::kPacketsRegardless || sysex_rx_ready();
}

std::uint32_t all_losses() {
  std::uint32_t sum = 0;
  for (const sysex_loss_t kind :
       {SYSEX_LOSS_OVERRUN, SYSEX_LOSS_BROKEN, SYSEX_LOSS_UNROUTED, SYSEX_LOSS_NOT_TAKEN,
        SYSEX_LOSS_NOT_FORWARDED, SYSEX_LOSS_NOT_READ}) {
    sum += sysex_get_losses(kind);
  }
  return sum;
}

}  // namespace sysex::testing

using sysex::testing::current;

uint32_t sysex_port_now_ms() { return static_cast<uint32_t>(current->now_ms()); }
uint32_t sysex_port_lock() { return current->lock_depth++; }
void sysex_port_unlock(uint32_t token) { current->lock_depth = token; }
void sysex_port_transmit(const uint8_t* data, size_t length) { current->transmit({data, length}); }
void sysex_port_resume_out() { current->is_out_armed = true; }

void sysex_port_wait_us(uint32_t microseconds) {
  EXPECT_EQ(current->lock_depth, 0U) << "it waits with interrupts off";
  current->let_bus_run(microseconds);
  if (current->while_waiting) current->while_waiting();
}
