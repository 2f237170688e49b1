// Test support: the manual's main loop on the stand-in, and a host that drives it.
#pragma once

#include <gtest/gtest.h>

#include <utility>

#include "stand_in.hpp"
#include "sysex_tinyusb.h"

namespace sysexbench::testing {

class TinyUsbBoard {
 public:
  using Data = std::vector<std::uint8_t>;

  /// It starts enumerated, with no handler.
  explicit TinyUsbBoard(const TinyUsbSettings& settings = {}) : usb(settings) {
    sysex_engine_init();
    enumerate();
  }

  void run_main_loop() {
    usb.task();
    sysex_tinyusb_task();
    router_process();
    sysex_engine_periodic_task();
  }

  void run_for(std::chrono::milliseconds duration) {
    for (const auto end = usb.now + duration; usb.now < end;
         usb.now += std::chrono::milliseconds{1})
      run_main_loop();
  }

  void enumerate() {
    usb.reset_bus();
    run_main_loop();
    usb.configure();
    run_main_loop();
  }

  /// As when another task runs TinyUSB and the engine's is not scheduled.
  void enumerate_unwatched() {
    usb.on_mount = sysex_tinyusb_on_mount;
    usb.reset_bus();
    usb.configure();
    usb.task();
  }

  void send(const Data& transfer) {
    EXPECT_TRUE(usb.out(transfer));
    run_main_loop();
  }

  /// Adds one transfer, if there is one, to what the host has read.
  bool read_once() {
    const std::optional<Data> transfer = usb.in();
    if (transfer) read_.insert(read_.end(), transfer->begin(), transfer->end());
    return transfer.has_value();
  }

  /// Reads until the device is silent, and returns all that was read since the last call.
  Data read_all() {
    do {
      run_for(std::chrono::milliseconds{2});
    } while (read_once());
    return std::exchange(read_, {});
  }

  TinyUsbStandIn usb;

 private:
  Data read_;
};

}  // namespace sysexbench::testing
