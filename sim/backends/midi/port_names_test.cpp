#include "sim/backends/midi/port_names.hpp"

#include <gmock/gmock.h>

#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

using ::testing::HasSubstr;

std::vector<PortInfo> alsa_ports(const Lines& names) {
  std::vector<PortInfo> ports;
  for (const bool is_input : {true, false}) {
    for (const std::string& name : names) ports.push_back({"alsa", name, is_input});
  }
  return ports;
}

TEST(PortNames, AnyPartNamesADeviceWhosePortsAreItsCables) {
  const auto ports = alsa_ports(
      {"Synth:Synth MIDI 1 20:0", "Synth:Synth MIDI 2 20:1", "Synth Pro:Synth Pro MIDI 1 24:0"});
  EXPECT_EQ(match_ports(ports, "synth").cables(), 2U) << "a whole name wins";
  EXPECT_EQ(match_ports(ports, "PRO").cables(), 1U);
  EXPECT_EQ(match_ports(ports, "2").outputs.at(0).name, "Synth:Synth MIDI 2 20:1")
      << "the numbers do not count";
  EXPECT_THAT(error_of([&] { match_ports(ports, "MIDI 1"); }),
              HasSubstr("fits alsa/Synth and alsa/Synth Pro"));
  EXPECT_THAT(error_of([&] { match_ports(ports, "organ"); }), HasSubstr("no MIDI port"));
}

TEST(PortNames, TwoBoardsOfOneKindAreToldApartByTheirNumbers) {
  const auto ports = alsa_ports({"Synth:Synth MIDI 1 20:0", "Synth:Synth MIDI 1 24:0"});
  EXPECT_THAT(error_of([&] { match_ports(ports, "Synth"); }),
              HasSubstr("several devices of the same name"));
  EXPECT_EQ(match_ports(ports, "24:").inputs.at(0).name, "Synth:Synth MIDI 1 24:0");
}

TEST(PortNames, PortsThatAlsaHasCutToOneNameAreStillOneBoard) {
  EXPECT_EQ(
      match_ports(alsa_ports({"Synth:Synth MI 20:0", "Synth:Synth MI 20:1"}), "Synth").cables(),
      2U);
}

TEST(PortNames, OtherSystemsGroupTheirOwnWay) {
  EXPECT_EQ(match_ports({{"jack", "box:a", true}, {"jack", "box-01:b", true}}, "box").cables(), 2U);
  EXPECT_EQ(
      match_ports({{"winmm", "Box 1", true}, {"winmm", "MIDIIN2 (Box) 2", true}}, "box").cables(),
      2U);
}

}  // namespace
}  // namespace sysexbench::testing
