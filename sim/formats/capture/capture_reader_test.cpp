// Telling MIDI from everything else on the bus.
#include <gmock/gmock.h>

#include "sim/base/random.hpp"
#include "sim/testing/capture_builder.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

void add_undescribed_neighbours(CaptureBuilder& capture, std::uint64_t seed) {
  Random random(seed);
  const auto noise = [&](std::size_t size) {
    ByteVector bytes(size);
    for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random.next());
    return bytes;
  };
  for (int i = 0; i < 20; ++i) {
    const ByteVector keys{
        static_cast<std::uint8_t>(random.below(16)), 0, random.data_byte(), 0, 0, 0, 0, 0};
    capture.on({1, 3}).transfer(0x81, keys, TransferType::kInterrupt);
    capture.on({1, 4}).transfer(0x81, noise(4), TransferType::kInterrupt);
    capture.on({1, 5}).transfer(0x82, as_bytes("$GPGGA,123519,4807.038,N,01131.000,E,1,08\r\n4"));
    capture.on({1, 6}).transfer(0x01, packets_of(sysex_of(144)), TransferType::kIsochronous);
    capture.on({1, 7}).transfer(0x02, noise(512));
    // A disk that holds a file of USB-MIDI packets.
    ByteVector command = to_vector(as_bytes("USBC"));
    command.resize(31);
    capture.on({1, 8}).transfer(0x02, command).transfer(0x81, packets_of(sysex_of(384)));
    capture.transfer(0x81, hex("55 53 42 53 00 00 00 00 00 00 00 00 00"));
  }
}

TEST(CaptureReader, WithoutDescriptorsTheTrafficDecidesAndItSaysSo) {
  const Recording seen = replay(CaptureBuilder().out("09 90 3C 64").in("07 F0 01 F7").bytes());
  EXPECT_EQ(seen.lines(), (Lines{"out 0: 90 3C 64", "in 0: F0 01 F7"}));
  EXPECT_EQ(seen.events.front().kind, "inferred");
}

TEST(CaptureReader, KeyboardsMiceSerialAudioAndDisksYieldNothing) {
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    CaptureBuilder capture;
    capture.out("04 F0 01 02");
    add_undescribed_neighbours(capture, seed);
    capture.on({1, 2}).out("05 F7 00 00");
    ASSERT_EQ(replay(capture.bytes()).lines(), Lines{"out 0: F0 01 02 F7"}) << seed;
  }
}

TEST(CaptureReader, DescriptorsOutrankTheTraffic) {
  constexpr std::uint8_t kSerial = 0x0A;
  CaptureBuilder capture;
  capture.describe_class(kSerial).out("07 F0 01 F7");
  capture.on({1, 3}).describe_midi().out("01 02 03 04");
  EXPECT_EQ(replay(capture.bytes()).lines(), Lines{"out 0! reserved-cin"});
}

TEST(CaptureReader, AVendorInterfaceMayCarryMidi) {
  const Recording seen = replay(CaptureBuilder().describe_class(0xFF).out("07 F0 01 F7").bytes());
  EXPECT_EQ(seen.lines(), Lines{"out 0: F0 01 F7"});
  EXPECT_EQ(seen.events.front().kind, "inferred");
}

TEST(CaptureReader, BrokenFirmwareIsStillTakenForMidi) {
  CaptureBuilder capture;
  capture.in("04 01 02 03 / 06 F0 01 F7 / 0C C0 05 77 / 04 F0 01 F7 / 00 00 00 00");
  EXPECT_EQ(replay(capture.bytes()).of_type(EventType::kFinding).size(), 4U);
}

TEST(CaptureReader, AnEndpointCanBeNamed) {
  const ByteVector file = CaptureBuilder().describe_class(0x03).in("07 F0 01 F7").bytes();
  EXPECT_EQ(replay(file, {}, {.endpoints = {0x81}}).lines(), Lines{"in 0: F0 01 F7"});
}

TEST(CaptureReader, StateIsPerDeviceAndDirection) {
  CaptureBuilder capture;
  capture.out("04 F0 01 01").in("04 F0 02 02").on({2, 2}).out("04 F0 03 03 / 05 F7 00 00");
  capture.on({1, 2}).in("05 F7 00 00").out("05 F7 00 00");
  EXPECT_EQ(replay(capture.bytes()).lines(),
            (Lines{"out 0: F0 03 03 F7", "in 0: F0 02 02 F7", "out 0: F0 01 01 F7"}));
  EXPECT_EQ(replay(capture.bytes(), {}, {.device = DeviceId{2, 2}}).lines(),
            Lines{"out 0: F0 03 03 F7"});
}

TEST(CaptureReader, AReusedAddressInheritsNothing) {
  CaptureBuilder capture;
  capture.describe_midi().out("04 F0 01 02");
  capture.on({1, 0}).control("00 05 02 00 00 00 00 00");
  capture.on({1, 2}).describe_class(0x08).out("05 F7 00 00");
  capture.describe_midi().out("06 F0 F7 00");
  EXPECT_EQ(replay(capture.bytes()).lines(), (Lines{"out 0! reset", "out 0: F0 F7"}));
}

TEST(CaptureReader, AFailedTransferDropsTheMessageButACancelledReadDoesNot) {
  constexpr std::int32_t kProtocolError = -71;
  constexpr std::int32_t kCancelled = -2;
  CaptureBuilder capture;
  capture.describe_midi().in("04 F0 01 02").failure(0x81, kCancelled).in("05 F7 00 00");
  capture.in("04 F0 03 04").failure(0x81, kProtocolError).in("05 F7 00 00");
  EXPECT_EQ(replay(capture.bytes()).lines(), (Lines{"in 0: F0 01 02 F7", "in 0! usb-error"}));
}

TEST(CaptureReader, WithoutMidiItListsTheDevices) {
  CaptureBuilder capture;
  capture.describe_class(0x03).in("00 00 04 00").on({1, 9}).in("68 65 6C 6C 6F");
  EXPECT_THAT(replay(capture.bytes()).error,
              AllOf(HasSubstr("no MIDI traffic"), HasSubstr("1.2 (1209:0103, HID), 1.9")));
}

}  // namespace
}  // namespace sysexbench::testing
