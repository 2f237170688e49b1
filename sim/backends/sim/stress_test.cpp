// Floods, under each host and with a main loop that keeps up or does not.
#include <gmock/gmock.h>

#include "sim/testing/echo_bench.hpp"

namespace sysexbench::testing {
namespace {

ByteVector note_number(std::size_t number) {
  return {0x90, static_cast<std::uint8_t>(number % 128),
          static_cast<std::uint8_t>(1 + number / 128)};
}

ByteVector sysex_number(std::size_t number) {
  return sysex_of(2 + number * 37 % 255, static_cast<std::uint32_t>(number));
}

class Stress : public ::testing::TestWithParam<std::tuple<const char*, bool>> {
 protected:
  static BusOptions options() {
    BusOptions options{.host = parse_host(std::get<0>(GetParam()))};
    if (std::get<1>(GetParam())) options.faults.push_back(parse_fault("slow-consumer"));
    return options;
  }

  void send(std::size_t cable, const ByteVector& message) {
    bench_.send(cable, message);
    sent_[cable].push_back(message);
  }

  void expect_all_back_in_order() {
    bench_.settle();
    for (std::size_t cable = 0; cable < sent_.size(); ++cable)
      EXPECT_TRUE(bench_.echoes(cable) == sent_[cable]) << cable;
    EXPECT_EQ(bench_.seen.of_type(EventType::kFinding).size(), 0U);
  }

  EchoBench bench_{options()};
  std::array<std::vector<ByteVector>, 4> sent_;
};

TEST_P(Stress, AThousandRapidNotes) {
  for (std::size_t i = 0; i < 1000; ++i) send(0, note_number(i));
  expect_all_back_in_order();
}

TEST_P(Stress, AThousandRapidSysex) {
  for (std::size_t i = 0; i < 1000; ++i) send(0, sysex_number(i));
  expect_all_back_in_order();
}

TEST_P(Stress, FourCablesPacketByPacket) {
  std::array<ByteVector, 4> streams;
  for (std::size_t i = 0; i < 400; ++i) {
    sent_[i % 4].push_back(sysex_number(i));
    append(streams[i % 4], packets_of(sysex_number(i), i % 4));
  }
  ByteVector mixed;
  for (std::size_t at = 0; at < 100 * 86 * 4; at += 4) {
    for (const ByteVector& stream : streams) {
      if (at < stream.size()) append(mixed, Bytes(stream).subspan(at, 4));
    }
  }
  bench_.bus.send(mixed);
  expect_all_back_in_order();
}

TEST_P(Stress, SysexAmongOtherMessages) {
  const std::array others{hex("C1 05"), hex("F2 01 02"), hex("F6"), hex("E0 00 40")};
  for (std::size_t i = 0; i < 300; ++i) {
    send(i % 2, note_number(i));
    send(i % 2, sysex_number(i));
    send(i % 2, others[i % others.size()]);
    send(2, hex("F8"));
  }
  expect_all_back_in_order();
}

TEST_P(Stress, ABusyEndpointRecovers) {
  for (std::size_t i = 0; i < 200; ++i) send(i % 4, sysex_number(i));
  for (int i = 0; i < 5; ++i) {
    bench_.bus.set_reading(false);
    bench_.bus.wait(Millis{900});
    EXPECT_TRUE(bench_.bus.has_unsent());
    bench_.bus.set_reading(true);
    bench_.bus.wait(Millis{2});
  }
  expect_all_back_in_order();
}

TEST_P(Stress, OverflowsCostOnlyThemselves) {
  for (std::size_t i = 0; i < 100; ++i) {
    bench_.send(i % 4, sysex_of(257 + i * i));
    send(i % 4, sysex_of(256, static_cast<std::uint32_t>(i)));
  }
  expect_all_back_in_order();
  EXPECT_EQ(bench_.count(sysex::Finding::kOverflow), 100U);
}

INSTANTIATE_TEST_SUITE_P(Hosts, Stress,
                         ::testing::Combine(::testing::Values("linux", "macos", "windows",
                                                              "fragile"),
                                            ::testing::Bool()),
                         [](const auto& test) {
                           return std::get<0>(test.param) +
                                  std::string(std::get<1>(test.param) ? "_slow" : "");
                         });

}  // namespace
}  // namespace sysexbench::testing
