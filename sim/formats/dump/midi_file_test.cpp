#include <gmock/gmock.h>

#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// At 100 ticks a beat, so 5 ms a tick until a tempo is set.
ByteVector midi_file(std::uint8_t format, const Lines& tracks) {
  ByteVector file = hex("4D 54 68 64 00 00 00 06 00");
  append(file, ByteVector{format, 0, static_cast<std::uint8_t>(tracks.size()), 0, 100});
  append(file, hex("58 46 49 48 00 00 00 02 F0 F7"));  // a chunk of an unknown kind
  for (const std::string& track : tracks) {
    append(file, as_bytes("MTrk"));
    put(file, static_cast<std::uint32_t>(hex(track).size() + 4), ByteOrder::kBig);
    append(file, hex(track + " 00 FF 2F 00"));
  }
  return file;
}

TEST(MidiFile, RunningStatusOutlivesMetaAndSysexEvents) {
  EXPECT_THAT(
      replay(midi_file(0, {"00 90 3C 64 00 FF 01 01 41 00 3E 64 00 F0 02 7D F7 00 40 64"})).lines(),
      ElementsAre("out 0: 90 3C 64", "out 0: 90 3E 64", "out 0: F0 7D F7", "out 0: 90 40 64"));
}

TEST(MidiFile, AnotherTrackDoesNotCutASplitSysex) {
  EXPECT_THAT(
      replay(midi_file(1, {"00 F0 02 7D 01 04 F7 01 02 04 F7 02 03 F7 00 F7 01 F8", "02 C0 05"}))
          .lines(),
      ElementsAre("out 0: F0 7D 01 02 03 F7", "out 0: C0 05", "out 0: F8"));
}

TEST(MidiFile, TracksSoundTogetherOnTheTempoOrInTurnInFormatTwo) {
  const Lines tracks{"00 FF 51 03 0F 42 40 64 C0 01", "32 C0 02"};
  const Recording together = replay(midi_file(1, tracks));
  EXPECT_THAT(together.lines(), ElementsAre("out 0: C0 02", "out 0: C0 01"));
  EXPECT_EQ(together.events.at(1).time, Millis{1000});
  const Recording in_turn = replay(midi_file(2, tracks));
  EXPECT_THAT(in_turn.lines(), ElementsAre("out 0: C0 01", "out 0: C0 02"));
  EXPECT_EQ(in_turn.events.at(1).time, Millis{1500});
}

TEST(MidiFile, OneThatIsCutOrDamagedGivesWhatItHolds) {
  ByteVector file = midi_file(0, {"00 C0 05 00 F0 04 7D 01 02 F7"});
  file.resize(file.size() - 5);
  EXPECT_THAT(replay(file).lines(), ElementsAre("out 0: C0 05", "out 0! unfinished"));
  EXPECT_THAT(replay(file).of_type(EventType::kWarning).at(0).text, HasSubstr("cut short"));
  const Recording damaged = replay(midi_file(1, {"00 3C 64", "00 C0 05"}));
  EXPECT_THAT(damaged.lines(), ElementsAre("out 0: C0 05"));
  EXPECT_THAT(damaged.error, HasSubstr("byte 33 is data without a status"));
  EXPECT_THAT(replay(midi_file(0, {""})).error, HasSubstr("no MIDI message"));
}

}  // namespace
}  // namespace sysexbench::testing
