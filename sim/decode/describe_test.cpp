#include "sim/decode/describe.hpp"

#include <gmock/gmock.h>

#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

TEST(Describe, NamesMakersAndUniversalMessages) {
  EXPECT_EQ(describe(hex("F0 41 10 F7")), "Roland");
  EXPECT_EQ(describe(hex("F0 00 21 7F 00 F7")), "maker 00 21 7F");
  EXPECT_THAT(describe(hex("F0 7E 7F 06 01 F7")), ::testing::HasSubstr("Identity Request"));
}

TEST(Describe, NamesOtherMessages) {
  EXPECT_EQ(describe(hex("99 3C 64")), "Note On ch 10, C4 (60), velocity 100");
  EXPECT_EQ(describe(hex("E0 00 40")), "Pitch Bend ch 1, +0");
  EXPECT_EQ(describe(hex("F2 00 01")), "Song Position 128");
  EXPECT_EQ(describe(hex("FE")), "Active Sensing");
}

TEST(Describe, HasWordsForAMessageCutAtAnyLength) {
  for (const char* text : {"F0 7E 00 06 02 00 20 29 01 00 01 00 01 02 00 00",
                           "F0 7F 7F 04 01 00 60", "F0 00 00 7E 32"}) {
    for (ByteVector message = hex(text); !message.empty(); message.pop_back()) {
      ByteVector whole = message;
      whole.push_back(0xF7);
      EXPECT_NE(describe(whole), "") << spaced_hex(whole);
    }
  }
}

}  // namespace
}  // namespace sysexbench::testing
