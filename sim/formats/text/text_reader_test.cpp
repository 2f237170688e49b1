#include <gmock/gmock.h>

#include "sim/base/text.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// Each says the same.
constexpr std::array kTextsOfEachKind{
    "F0 7E 7F 06 01 F7\n90 3C 64\n",
    "0xF0, 0x7E, 0x7F,  // a request\n$6 1 F7h\n# a note\n903C64\n",
    "\n58.258816517) F07E7F0601F7\n58.258816517) 903C64\n9 bytes read\n",
    "Waiting for data. Press Ctrl+C to end.\nSource  Event                  Ch  Data\n"
    "  0:1   Port subscribed            16:0 -> 128:0\n"
    " 16:0   System exclusive           F0 7E 7F\n 16:0   System exclusive           06 01 F7\n"
    " 16:0   Note on                 0, note 60, velocity 100\n",
    "09:05:12.434   system-exclusive hex 7E 7F 06 01 dec\nchannel  1   note-on           C3 100\n",
    "09:05:12.434\tTo My SysEx Box\tSysEx\t\tUniversal Non-Real Time 6 bytes\tF0 7E 7F 06 01 F7\n"
    "09:05:12.435\tTo My SysEx Box\tNote On\t1\t90 3C 64\n",
    " TIMESTAMP IN PORT STATUS DATA1 DATA2 CHAN NOTE EVENT\n Opened MIDI Input\n"
    " 00000BE7   2  --     F0  Buffer:     6 Bytes   System Exclusive\n SYSX: F0 7E 7F\n SYSX: 06 "
    "01 F7\n"
    " 00000C0F   2  --     90    3C    64    1  C# 4 Note On\n",
    "[12345.678] f0 7e 7f 06 01 f7\n[12345.679] 90 3c 64   Chn# 1  Note On  C-3  Vel:100\n",
    "ffff8dcf 1 S Bo:1:002:1 -115 12 = 04f07e7f 070601f7 09903c64\nffff8dcf 2 C Bo:1:002:1 0 12 "
    ">\n",
};

std::string with_breaks(std::string_view text, std::string_view line_break) {
  std::string changed;
  for (const char letter : text)
    changed += letter == '\n' ? std::string(line_break) : std::string(1, letter);
  return changed;
}

std::string in_utf16(std::string_view ascii, ByteOrder order) {
  ByteVector bytes;
  put<std::uint16_t>(bytes, 0xFEFF, order);
  for (const std::uint8_t letter : as_bytes(ascii)) put<std::uint16_t>(bytes, letter, order);
  return std::string(as_text(bytes));
}

Recording replay_text(std::string_view text) { return replay(as_bytes(text)); }

TEST(TextInput, EachKindGivesTheSameHoweverItWasSaved) {
  for (const std::string clean : kTextsOfEachKind) {
    std::string upper = clean;
    for (char& letter : upper) letter = static_cast<char>(std::toupper(letter));
    for (const std::string& text :
         {clean, "\xEF\xBB\xBF" + clean, in_utf16(with_breaks(clean, "\r\n"), ByteOrder::kLittle),
          in_utf16(clean, ByteOrder::kBig), with_breaks(clean, "\r\n"), with_breaks(clean, "\r"),
          with_breaks(clean, " \n\n"), upper, to_lower(clean),
          "\x1B[1;32m" + with_breaks(clean, "\x1B[0m\n"), "Dump of my synth, 3 March\n" + clean,
          "Écho\n====\n" + clean,
          "\xC9"
          "cho\n" +
              clean,
          std::string(trim(clean))}) {
      const Recording seen = replay_text(text);
      EXPECT_THAT(seen.lines(), ElementsAre("out 0: F0 7E 7F 06 01 F7", "out 0: 90 3C 64")) << text;
      EXPECT_EQ(seen.error, "") << text;
      EXPECT_TRUE(seen.of_type(EventType::kWarning).empty()) << text;
    }
  }
}

TEST(TextInput, ALineThatCannotBeReadIsNamed) {
  for (const std::string clean : kTextsOfEachKind) {
    const Recording seen = replay_text(clean + "what is this?\n");
    const std::vector<RecordedEvent> warnings = seen.of_type(EventType::kWarning);
    EXPECT_THAT(warnings.empty() ? seen.error : warnings[0].text,
                HasSubstr(fmt::format("line {}", split(clean, '\n').size())))
        << clean;
  }
  EXPECT_THAT(replay_text("F0 7E 7F0 F7").error, HasSubstr("line 1: '7F0' has an odd number"));
  EXPECT_THAT(replay_text("F0 7E O6 F7\nF0 F7").error, HasSubstr("line 1: 'O6' is not hex"));
  EXPECT_THAT(replay_text("F0 7E 7F 06 01 F7\nF0 " + std::string(1, '\0')).error,
              HasSubstr("byte 00 in line 2"));
  EXPECT_THAT(replay_text("F0 " + std::string(39, 'x') + "é").error, HasSubstr("x' is not hex"));
}

TEST(TextInput, AMessageThatLostBytesIsNeverWhole) {
  for (const char* text :
       {"1:02:03.4\tFrom Box\tSysEx\t\tMaker 9 bytes\tF0 7D 01 02…\n",
        "1:02:03.4\tFrom Box\tSysEx\t\tMaker 9 bytes\tF0 7D … 07 F7\n",
        "1:02:03.4 From Box SysEx Maker 9 bytes F0 7D 01 F7\n",
        "1:02:03.4\tFrom Box\tSysEx\t\tMaker 9 bytes\n",
        "00000BE7 2 -- F0 Buffer: 9 Bytes System Exclusive\nSYSX: F0 7D 01\nSYSX: 07 F7\n",
        ("1 1 C Bi:1:002:1 0 16 = 0990407f 0990407f 0990407f 0990407f\n"
         "1 2 C Bi:1:002:1 0 8 = 04f07d01\n1 3 C Bi:1:002:1 0 4 = 05f70000\n")}) {
    const Recording seen = replay_text(text);
    EXPECT_TRUE(seen.of_type(EventType::kSysex).empty()) << text;
    EXPECT_EQ(seen.of_type(EventType::kFinding).at(0).kind, "cut-by-capture") << text;
  }
}

TEST(TextInput, WhatALogDoesNotTellIsLeftOutWithAWarning) {
  const Recording seen =
      replay_text("1:02:03.4\tFrom Box\tClock\t\t\n1:02:03.5\tFrom Box\tNote On\t1\tC3\t100\n");
  EXPECT_THAT(seen.lines(), ElementsAre("in 0: F8"));
  EXPECT_THAT(seen.of_type(EventType::kWarning).at(0).text, HasSubstr("1 line, from line 2"));
}

TEST(TextInput, NamedMessagesGetTheirBytes) {
  EXPECT_THAT(replay_text(" 20:0   Pitch bend              2, value -8192\n 20:0   Note off        "
                          "        1, note 9\n"
                          " 20:0   Control change         15, controller 7, value 127\n 20:0   "
                          "Song position pointer      value 129\n"
                          " 20:0   MTC quarter frame          1ah\n 20:0   Clock\n")
                  .lines(),
              ElementsAre("out 0: E2 00 00", "out 0: 91 09 00", "out 0: BF 07 7F",
                          "out 0: F2 01 01", "out 0: F1 1A", "out 0: F8"));
  EXPECT_THAT(replay_text("channel 16   note-off        C#-2   0\nchannel  1   pitch-bend        "
                          "8192\nmidi-clock\n")
                  .lines(),
              ElementsAre("out 0: 8F 01 00", "out 0: E0 00 40", "out 0: F8"));
}

TEST(TextInput, PortsAreStreamsOfTheirOwn) {
  const std::string text =
      "16:0 System exclusive F0 7D\n20:0 Clock\n20:0 Program change 0, program 5\n16:0 System "
      "exclusive 01 F7\n";
  EXPECT_THAT(replay_text(text).lines(),
              ElementsAre("out 0: F8", "out 0: C0 05", "out 0: F0 7D 01 F7"));
  EXPECT_THAT(replay(as_bytes(text), {}, {.device = DeviceId{0, 0}}).lines(),
              ElementsAre("out 0: F0 7D 01 F7"));
}

}  // namespace
}  // namespace sysexbench::testing
