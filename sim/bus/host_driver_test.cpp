#include "sim/bus/host_driver.hpp"

#include <gmock/gmock.h>

#include "sim/testing/echo_bench.hpp"

namespace sysexbench::testing {
namespace {

// What is left of an IN transfer, and then the complaints.
std::string filtered(HostKind host, ByteVector transfer) {
  std::vector<Complaint> complaints;
  HostDriver(host).filter(transfer, complaints);
  std::string text = abbreviated_hex(transfer);
  for (const Complaint& complaint : complaints) text += fmt::format(" !{}", complaint.kind);
  return text;
}

TEST(HostDriver, OnlyWindowsSendsRealTimeInCin5) {
  EXPECT_EQ(HostDriver(HostKind::kWindows).repack(hex("1F F8 00 00")), hex("15 F8 00 00"));
  EXPECT_EQ(HostDriver(HostKind::kLinux).repack(hex("15 F8 00 00")), hex("1F F8 00 00"));
}

TEST(HostDriver, OnlyMacosSendsThe256thByteAlone) {
  const ByteVector message = sysex_of(300);
  const ByteVector packets = HostDriver(HostKind::kMacos).repack(packets_of(message));
  EXPECT_EQ(to_vector(Bytes(packets).subspan(85 * 4, 4)), (ByteVector{0x0F, message[255], 0, 0}));
  EXPECT_EQ(HostDriver(HostKind::kLinux).repack(packets_of(message)), packets_of(message));
}

TEST(HostDriver, OnlyMacosFillsTransfersFromItsQueue) {
  for (const auto& [host, transfers] : {std::pair{HostKind::kMacos, 2U}, {HostKind::kLinux, 20U}}) {
    EchoBench bench({.host = host});
    for (int i = 0; i < 20; ++i) bench.send(0, hex("C0 01"));
    bench.bus.send({});
    bench.settle();
    EXPECT_EQ(bench.outs.size(), transfers);
  }
}

TEST(HostDriver, AnOddLengthCostsLinuxTheTailAndWindowsTheTransfer) {
  EXPECT_EQ(filtered(HostKind::kLinux, hex("0C C0 01 00 / 0C")), "0C C0 01 00");
  EXPECT_EQ(filtered(HostKind::kWindows, hex("0C C0 01 00 / 0C")), " !host-dropped");
}

TEST(HostDriver, WindowsLosesASysexByteInCinFAndTheNextPacket) {
  const ByteVector transfer = hex("04 F0 01 02 / 0F 03 00 00 / 04 04 05 06 / 05 F7 00 00");
  EXPECT_EQ(filtered(HostKind::kWindows, transfer), "04 F0 01 02 05 F7 00 00 !host-dropped");
  EXPECT_EQ(filtered(HostKind::kLinux, transfer), abbreviated_hex(transfer));
}

TEST(HostDriver, TheFragileHostOverrunsAt257Bytes) {
  EXPECT_EQ(filtered(HostKind::kFragile, packets_of(sysex_of(256))),
            abbreviated_hex(packets_of(sysex_of(256))));
  EXPECT_THAT(filtered(HostKind::kFragile, packets_of(sysex_of(257))),
              ::testing::EndsWith("!host-overflow"));
}

}  // namespace
}  // namespace sysexbench::testing
