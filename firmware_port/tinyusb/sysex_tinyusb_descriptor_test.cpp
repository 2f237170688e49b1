#include "sysex_tinyusb_descriptor.h"

#include <gmock/gmock.h>

#include "sim/usb/midi_interface.hpp"

namespace sysexbench::testing {
namespace {

void expect_sound(const ByteVector& interfaces, std::size_t length, std::size_t cables) {
  EXPECT_EQ(interfaces.size(), length);
  const auto total = static_cast<std::uint16_t>(9 + length);
  ByteVector configuration{
      9,    2, static_cast<std::uint8_t>(total), static_cast<std::uint8_t>(total >> 8U), 2, 1, 0,
      0x80, 50};
  append(configuration, interfaces);
  const MidiInterface found = find_midi_interface(configuration);
  EXPECT_THAT(found.flaws, ::testing::IsEmpty());
  EXPECT_THAT(found.out, ::testing::FieldsAre(0x02, false, 64, cables));
  EXPECT_THAT(found.in, ::testing::FieldsAre(0x83, false, 64, cables));
}

TEST(TinyUsbDescriptor, HasTheEnginesCables) {
  const ByteVector interfaces{SYSEX_TINYUSB_DESCRIPTOR(0, 0, 0x02, 0x83, 64)};
  expect_sound(interfaces, SYSEX_TINYUSB_DESC_LEN, 4);
  // Each endpoint ends with its embedded jacks, in the order of the cables.
  EXPECT_EQ(ByteVector(interfaces.end() - 21, interfaces.end() - 17), (ByteVector{1, 5, 9, 13}));
  EXPECT_EQ(ByteVector(interfaces.end() - 4, interfaces.end()), (ByteVector{3, 7, 11, 15}));
}

#undef SYSEX_CABLES
#define SYSEX_CABLES 1
TEST(TinyUsbDescriptor, CanHaveOneCable) {
  expect_sound({SYSEX_TINYUSB_DESCRIPTOR(0, 0, 0x02, 0x83, 64)}, SYSEX_TINYUSB_DESC_LEN, 1);
}

#undef SYSEX_CABLES
#define SYSEX_CABLES 16
TEST(TinyUsbDescriptor, CanHaveSixteenCables) {
  expect_sound({SYSEX_TINYUSB_DESCRIPTOR(0, 0, 0x02, 0x83, 64)}, SYSEX_TINYUSB_DESC_LEN, 16);
}

}  // namespace
}  // namespace sysexbench::testing
