#include <gmock/gmock.h>

#include "sim/base/random.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

using ::testing::HasSubstr;

TEST(SyxReader, OtherMessagesMayStandBetweenAndFirst) {
  EXPECT_EQ(replay(hex("C0 05 F0 01 F7 90 3C 64 3E 64 F0 02 F8 F7")).lines(),
            (Lines{"out 0: C0 05", "out 0: F0 01 F7", "out 0: 90 3C 64", "out 0: 90 3E 64",
                   "out 0: F8", "out 0: F0 02 F7"}));
}

TEST(SyxReader, AMacBinaryHeaderAndPaddingAreNotMidi) {
  ByteVector file(128);
  file[1] = 4;
  file[86] = 3;
  append(file, hex("F0 01 F7 00 00 41 F0"));
  EXPECT_EQ(replay(file).lines(), Lines{"out 0: F0 01 F7"});
  EXPECT_EQ(replay(hex("F0 01 F7 1A 1A 00")).lines(), Lines{"out 0: F0 01 F7"});
}

TEST(SyxReader, AFileThatEndsInMidMessageIsUnfinished) {
  EXPECT_EQ(replay(hex("F0 01 F7 F0 02")).lines(), (Lines{"out 0: F0 01 F7", "out 0! unfinished"}));
}

TEST(SyxReader, AFindingGivesItsPlaceInTheFile) {
  ByteVector file = sysex_of(100);
  append(file, hex("F0 01 02 03 F0 F7"));
  const RecordedEvent finding = replay(file).of_type(EventType::kFinding).at(0);
  EXPECT_EQ(finding.position, (Position{Position::Unit::kByte, 104}));
  EXPECT_THAT(finding.text, HasSubstr("begun at byte 100"));
}

TEST(SyxReader, AnyLengthComesWhole) {
  for (const std::size_t size : {2U, 1023U, 1024U, 1025U, 200'000U}) {
    EXPECT_EQ(replay(sysex_of(size)).messages(Direction::kOut, 0),
              std::vector<ByteVector>{sysex_of(size)})
        << size;
  }
}

TEST(SyxReader, OtherFilesAreRefusedForWhatTheyLookLike) {
  EXPECT_THAT(replay({}).error, HasSubstr("is empty"));
  EXPECT_THAT(replay(as_bytes("<!DOCTYPE html>")).error, HasSubstr("a web page"));
  EXPECT_THAT(replay(as_bytes("PK\x03\x04")).error, HasSubstr("a zip archive"));
  Random random(1);
  for (int i = 0; i < 50; ++i) {
    ByteVector noise(2000);
    for (std::uint8_t& byte : noise) byte = static_cast<std::uint8_t>(random.next());
    noise[0] &= 0xEFU;
    EXPECT_THAT(replay(noise).error, HasSubstr("binary data of another kind"));
  }
}

}  // namespace
}  // namespace sysexbench::testing
