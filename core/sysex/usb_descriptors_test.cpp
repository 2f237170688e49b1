#include "sysex/usb_descriptors.hpp"

#include <gtest/gtest.h>

#include "sysex/testing/text.hpp"

namespace sysex::testing {
namespace {

TEST(UsbDescriptors, OneCableIsLaidOutAsTheClassSpecificationDoes) {
  EXPECT_EQ(
      text_of(usb::configuration_descriptor<1>()),
      text_of(hex(
          "09 02 65 00 02 01 00 80 32 / 09 04 00 00 00 01 01 00 00 / 09 24 01 00 01 09 00 01 01 / "
          "09 04 01 00 02 01 03 00 00 / 07 24 01 00 01 41 00 / 06 24 02 01 01 00 / 06 24 02 02 02 "
          "00 / "
          "09 24 03 01 03 01 02 01 00 / 09 24 03 02 04 01 01 01 00 / "
          "09 05 01 02 40 00 00 00 00 / 05 25 01 01 01 / 09 05 81 02 40 00 00 00 00 / 05 25 01 01 "
          "03")));
}

TEST(UsbDescriptors, SixteenCablesFillTheirStatedLengthExactly) {
  constexpr auto kBytes = usb::configuration_descriptor<16>();
  EXPECT_EQ(kBytes[2] + 256 * kBytes[3], 581);
  std::size_t at = 0;
  while (at < kBytes.size() && kBytes[at] != 0) at += kBytes[at];
  EXPECT_EQ(at, 581U);
}

}  // namespace
}  // namespace sysex::testing
