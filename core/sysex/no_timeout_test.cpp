// The C API as it is built with SYSEX_TIMEOUT_MS at 0.
#include <gtest/gtest.h>

#include "sysex/testing/host_and_driver.hpp"

namespace sysex::testing {
namespace {

TEST(WithoutAReceiveTimeout, ASendToAHostThatDoesNotReadStillEnds) {
  HostAndDriver usb;
  usb.is_reading = false;
  usb.while_waiting = [&] { usb.is_reading = usb.now_ms() > 60'000; };
  EXPECT_EQ(usb_midi_send_sysex(0, sysex_of(100).data(), 100), SYSEX_ERROR_TIMEOUT);
  EXPECT_EQ(usb.now_ms(), 1001U);
}

TEST(WithoutAReceiveTimeout, ASysexMayPauseForAnyTime) {
  HostAndDriver usb;
  usb.send_packets(hex("04 F0 01 02"));
  usb.run(600'000, 100'000);
  usb.send_packets(hex("05 F7 00 00"));
  usb.run(1);
  std::uint32_t received = 0;
  sysex_get_stats(&received, nullptr, nullptr, nullptr);
  EXPECT_EQ(received, 1U);
}

}  // namespace
}  // namespace sysex::testing
