#include <gmock/gmock.h>

#include "sim/testing/monitor_document.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST(PacketFile, KeepsItsCablesAndLosesItsHeaders) {
  EXPECT_THAT(replay(hex("04 F0 7D 01 99 90 3C 64 00 00 00 00 06 02 F7 00")).lines(),
              ElementsAre("out 9: 90 3C 64", "out 0: F0 7D 01 02 F7"));
}

TEST(PacketFile, AmongHeadersIsRefusedWithTheCause) {
  const ByteVector file =
      hex("01 00 08 00 00 04 F0 7D 01 06 02 F7 00 01 00 08 00 00 04 F0 7D 01 06 02 F7 00");
  EXPECT_THAT(replay(file).error, HasSubstr("USB-MIDI packets at byte 5"));
  EXPECT_EQ(replay(file, {}, {.framing = Framing::kBytes}).of_type(EventType::kSysex).size(), 2);
}

TEST(RecordFile, HeadersAreNotMessagesWhateverTheyHold) {
  const Recording seen =
      replay(hex("54 90 01 02 00 F0 01 F7  52 C0 05 00 00 F0 02 F7  54 F0 05 F7 00 F0 03 F7"
                 " 54 D1 05 00 00 F0 04 F7  52 F8 05 00 00 F0 05 F7  54 91 00 00 00 F0 06"));
  EXPECT_THAT(seen.lines(),
              ElementsAre("out 0: F0 01 F7", "out 0: F0 02 F7", "out 0: F0 03 F7",
                          "out 0: F0 04 F7", "out 0: F0 05 F7", HasSubstr("out 0! ")));
  ASSERT_EQ(seen.of_type(EventType::kWarning).size(), 1);
  EXPECT_THAT(seen.of_type(EventType::kWarning)[0].text, HasSubstr("30 bytes"));
}

TEST(RecordFile, NotesBetweenSysexAreNoHeaders) {
  EXPECT_EQ(replay(hex("90 3C 64 F0 01 F7 90 3C 00 F0 02 F7")).lines().size(), 4);
}

TEST(MonitorDocument, GivesMessagesWithDirectionAndTime) {
  const Recording seen = replay(monitor_document({{"To Box", hex("F0 7D 01 F7")},
                                                  {"From Box", hex("C0 05")},
                                                  {"From Box", hex("F0 7D")},
                                                  {"From Box", hex("F6")}}));
  EXPECT_THAT(seen.lines(),
              ElementsAre("out 0: F0 7D 01 F7", "in 0: C0 05", HasSubstr("in 0! "), "in 0: F6"));
  EXPECT_EQ(seen.of_type(EventType::kMidi).at(0).time, Millis{1});
}

TEST(MonitorDocument, CutAnywhereIsRefused) {
  const ByteVector file = monitor_document({{"To Box", hex("F0 7D 01 F7")}});
  for (std::size_t size = 1; size < file.size(); ++size)
    EXPECT_NE(replay(Bytes(file).first(size)).error, "") << size;
}

ByteVector file_with_track(std::string_view events) {
  const ByteVector track = hex(std::string(events));
  ByteVector file = hex("4D 54 68 64 00 00 00 06 00 00 00 01 00 60 4D 54 72 6B");
  put(file, static_cast<std::uint32_t>(track.size()), ByteOrder::kBig);
  append(file, track);
  return file;
}

TEST(MidiFileLengths, AnyOneWrongLengthIsAFindingAndLosesNothing) {
  for (int length = 0; length < 128; ++length) {
    const Recording seen = replay(file_with_track(fmt::format(
        "00 F0 {:02X} 7D 01 02 03 F7 00 F0 04 7D 04 05 F7 00 90 3C 64 00 FF 2F 00", length)));
    Lines expected{"out 0: F0 7D 01 02 03 F7", "out 0: F0 7D 04 05 F7", "out 0: 90 3C 64"};
    if (length != 5) expected.insert(expected.begin(), "out 0! bad-event-length");
    EXPECT_EQ(seen.lines(), expected) << length;
  }
}

TEST(MidiFileLengths, AnEventPastItsTrackIsNotACutFile) {
  const Recording seen = replay(file_with_track("00 F0 02 7D F7 00 F0 7F 00 FF 2F 00"));
  EXPECT_THAT(seen.lines(), ElementsAre("out 0: F0 7D F7", "out 0! bad-event-length"));
  EXPECT_EQ(seen.of_type(EventType::kFinding).at(0).position.value, 28);
  EXPECT_TRUE(seen.of_type(EventType::kWarning).empty());
}

TEST(MidiFileWrappers, AMacBinaryHeaderIsSkipped) {
  const ByteVector inner = file_with_track("00 F0 02 7D F7 00 FF 2F 00");
  ByteVector file(128);
  file[1] = 1;
  file[86] = static_cast<std::uint8_t>(inner.size());
  append(file, inner);
  file.resize(256);
  EXPECT_THAT(replay(file).lines(), ElementsAre("out 0: F0 7D F7"));
}

}  // namespace
}  // namespace sysexbench::testing
