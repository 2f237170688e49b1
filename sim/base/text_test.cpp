#include "sim/base/text.hpp"

#include <gmock/gmock.h>

#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

TEST(Hex, IsReadAsPeopleTypeIt) {
  for (const char* text : {"F0 7E 01 F7", "f07e01f7", "0xF0, 0x7e, 0x1, 0XF7",
                           "$F0 $7E/$01\t$F7\r\n", "F0h 7Eh 1 f7H"}) {
    EXPECT_EQ(parse_hex(text), hex("F0 7E 01 F7")) << text;
  }
}

TEST(Hex, WhatCouldBeMisreadIsRefused) {
  for (const char* text : {"F07", "F0 7G", "0x", "F0 -1"})
    EXPECT_THROW(parse_hex(text), Error) << text;
}

TEST(Hex, IsAbbreviatedOnlyWhenTooLong) {
  EXPECT_EQ(abbreviated_hex(hex("F0 01 02 03 F7"), 5), "F0 01 02 03 F7");
  EXPECT_EQ(abbreviated_hex(hex("F0 01 02 03 04 F7"), 5), "F0 01 … 04 F7");
}

TEST(Text, ForeignTextCannotSteerATerminal) {
  EXPECT_EQ(printable("Flöte ♪"), "Flöte ♪");
  EXPECT_EQ(printable("\x1B[2J\n\xC2\x9B\xFF"), R"(\x1B[2J\x0A\xC2\x9B\xFF)");
}

TEST(Text, NumbersAreWrittenForPeopleAndReadStrictly) {
  EXPECT_EQ(count_of(1, "byte"), "1 byte");
  EXPECT_EQ(count_of(1'234'567, "byte"), "1,234,567 bytes");
  EXPECT_EQ(parse_unsigned("16", 16), 16U);
  for (const char* text : {"", "17", "-1", "1x", " 1"})
    EXPECT_EQ(parse_unsigned(text, 16), std::nullopt) << text;
}

}  // namespace
}  // namespace sysexbench::testing
