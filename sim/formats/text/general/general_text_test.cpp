#include <gmock/gmock.h>

#include "sim/analysis/whole_messages.hpp"
#include "sim/base/text.hpp"
#include "sim/formats/text/general/byte_run.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

using ::testing::HasSubstr;

// Messages, findings, warnings and the error, as one text.
std::string pasted(std::string_view text, std::string_view read_as = {}) {
  ReadOptions options;
  if (!read_as.empty()) options.read_as(read_as);
  const Recording seen = replay(as_bytes(text), {}, options);
  Lines lines = seen.lines();
  for (const RecordedEvent& warning : seen.of_type(EventType::kWarning))
    lines.push_back(warning.text);
  if (!seen.error.empty()) lines.push_back(seen.error);
  return join(lines, "; ");
}

TEST(GeneralText, ReadsEachNotation) {
  for (const std::string_view text :
       {"Request: F0 7D 10 41 F7",
        "“F0 7D 10 41 F7”",
        "\u200BF0\u00A07D 10 41 F7",
        "🎹 F0 7D 10 41 F7",
        "f0:7d:10:41:f7",
        "F0-7D-10-41-F7",
        "F0.7D.10.41.F7",
        "%F0%7D%10%41%F7",
        "[F0][7D][10][41][F7]",
        "# Title\n\n```c\nF0 7D 10 41 F7\n```",
        "| 1 | `F0 7D 10 41 F7` | 5 |",
        "<td>F0 7D 10 41 F7</td>",
        "const uint8_t reply[5] = {0xF0, 0x7D, 0x10, 0x41, 0xF7};",
        "0xF0, 0x7D, 16, 65, 0xF7",
        "{0xF0, 125, 020, 'A', 0xF7}",
        "uint8_t m[] = {\n 0xF0, // start 1\n 0x7D, /* id\n 2 */ 16,\n 0x41, 0xF7\n};",
        "new byte[] {(byte) 0xF0, 0x7D, 0x10, 0x41, (byte) 0xF7}",
        "[-16, 125, 16, 65, -9]",
        "FFFFFFF0 7D 10 41 FFFFFFF7",
        "msg db 0F0h, 7Dh ; id 3\n db 10h, 41h, 0F7h",
        "F0H 7DH 10H 41H F7H",
        "[240, 125, 16, 65, 247]",
        "240\n125\n16\n65\n247",
        "240 125 016 065 247",
        "Uint8Array(5) [240, 125, 16, 65, 247, buffer: ArrayBuffer(5)]",
        "['0xf0', '0x7d', '0x10', '0x41', '0xf7']",
        R"(b'\xf0}\x10A\xf7')",
        R"(bytearray(b"\xf0}" b'\x10A\xf7'))",
        R"("\xF0\x7D\020\x41\xF7")",
        R"(\xF0\x7D\x10\x41\xF7)",
        R"({"0":240,"1":125,"2":16,"3":65,"4":247})",
        "Byte 0 = 240, Byte 1 = 125, Byte 2 = 16, Byte 3 = 65, Byte 4 = 247, stamp = 0.5",
        "bytes.fromhex('f07d1041f7')",
        "<Buffer f0 7d 10 41 f7>",
        "len 240: F0 7D 10 41 F7",
        "240 240 125 16 65 247",
        "sysex data=(125,16,65) time=0",
        "Message('sysex', data=(125, 16, 65), time=0.5)",
        R"({"hex": "F07D1041F7", "bytes": [240, 125, 16, 65, 247]})",
        "byte: F0\nbyte: 7D\nbyte: 10\nbyte: 41\nbyte: F7",
        "TX 3 F0 7D 10\nTX 2 41 F7",
        "00000000: f07d 1041 f7                             .}.A.",
        "00000000  f0 7d 10 41 f7                                    |.}.A.|\n00000005",
        "0000000 7df0 4110 00f7\n0000005",
        "0000000 f0 7d 10 41 f7\n0000005",
        "0000   f0 7d 10\n0003   41 f7",
        "I (12) tag: 0x3ffb4280   f0 7d 10 41  |.}.A|\nI (13) tag: 0x3ffb4284   f7  |.|",
        "04 F0 7D 10 06 41 F7 00",
        "usb [04 F0 7D 10]\nusb [06 41 F7 00]",
        "04f07d10 0641f700",
        "4 240 125 16\n6 65 247 0",
        "{{0x04, 0xF0, 0x7D, 0x10}, {0x06, 0x41, 0xF7, 0x00}}",
        R"(b'\x04\xf0}\x10\x06A\xf7\x00')",
        "0000   04 f0 7d 10 06 41 f7 00"})
    EXPECT_EQ(pasted(text), "out 0: F0 7D 10 41 F7") << text;
}

TEST(GeneralText, TakesTheDirectionFromTheUsualWords) {
  for (const std::string_view text :
       {"SEND: f001f7\nRECV: f002f7", "-> F0 01 F7\n<- F0 02 F7", "TX F0 01 F7 RX F0 02 F7",
        "10:00:00.1 -> sent F0 01 F7\n10:00:00.2 -> received F0 02 F7",
        "Sent:\nF0 01 F7\nReceived:\nF0 02 F7", "host\t1.2.1\tf0:01:f7\n1.2.1\thost\tf0:02:f7",
        "host -> device F0 01 F7\ndevice -> host F0 02 F7", "data,dir\nF0 01 F7,out\nF0 02 F7,in",
        "[MIDI_OUT] F0 01 F7\n[midiIn] F0 02 F7",
        R"([{"hex":"F001F7","dir":"tx"},{"hex":"F002F7","dir":"rx"}])",
        ("[\n {\n  \"data\": [\n   240,\n   1,\n   247\n  ],\n  \"dir\": \"out\"\n },\n {\n  "
         "\"data\": [240, 2, 247],\n  \"dir\": \"in\"\n }\n]")})
    EXPECT_EQ(pasted(text), "out 0: F0 01 F7; in 0: F0 02 F7") << text;
}

TEST(GeneralText, TakesATimeWhoseUnitIsKnown) {
  for (const std::string_view text :
       {"23:59:59.900 TX F0 01 F7\n00:00:00.150 TX F0 02 F7",
        "2024-03-01T10:00:00.000Z F0 01 F7\n2024-03-01T10:00:00.250Z F0 02 F7",
        "2024-03-01 10:00:00,000 INFO F0 01 F7\n2024-03-01 10:00:00,250 INFO F0 02 F7",
        "[1.50] TX F0 01 F7\n[1.75] TX F0 02 F7", "100ms F0 01 F7\n350 ms: F0 02 F7",
        "{\"t_us\":0,\"hex\":\"F001F7\"}\n{\"t_us\":250000,\"hex\":\"F002F7\"}"})
    EXPECT_EQ(replay(as_bytes(text)).of_type(EventType::kSysex).at(1).time, Millis{250}) << text;
}

TEST(GeneralText, ReadsShortMessagesAndNotEverydayNumbers) {
  for (const std::string_view text :
       {"TX: 90 3C 64", "[144, 60, 100]", "144 60 100", "SEND 903c64", "09 90 3C 64",
        "note_on channel=0 note=60 velocity=100 time=0"})
    EXPECT_EQ(pasted(text), "out 0: 90 3C 64") << text;
  for (const std::string_view text :
       {"sent 200 12 times", "RX note C4 64", "port 128:0:1", "Patch 240", "2024\n8090",
        "commit f0a3bc91d2", "size 240 bytes", "sent x & 0xFF", "write color #EF4444",
        "padding FF FF FF", "from F0-F7 frames"})
    EXPECT_THAT(pasted(text), ::testing::StartsWith("input")) << text;
  EXPECT_EQ(pasted("RX F8\n10:00:00.1 RX: C0 05\nRX [254]\nTX F0 F7 FA"),
            "in 0: F8; in 0: C0 05; in 0: FE; out 0: F0 F7; out 0: FA");
}

TEST(GeneralText, NamesTheLineAndTheOptionWhereThereAreTwoReadings) {
  const std::string_view numbers = "Title\n0xF0 43 10 0xF7";
  EXPECT_THAT(pasted(numbers),
              HasSubstr("line 2: '43' may be hex or decimal; settle it with --read-as"));
  EXPECT_EQ(pasted(numbers, "hex"), "out 0: F0 43 10 F7");
  EXPECT_EQ(pasted(numbers, "decimal"), "out 0: F0 2B 0A F7");
  const std::string_view packets = "04 F0 7D 01 05 F7";
  EXPECT_THAT(pasted(packets), HasSubstr("line 1: it may be USB-MIDI packets"));
  EXPECT_EQ(pasted(packets, "bytes"), "out 0: F0 7D 01 05 F7");
}

TEST(GeneralText, PassesOverNothingThatMayBeAMessageWithoutAWord) {
  EXPECT_THAT(pasted("FO 7E 7F F7\nF0 F7"),
              HasSubstr("line 1: 'FO' is not hex: it has the letter O"));
  for (const std::string line :
       {"x = {0xF0, MAKER, 1, 0xF7}", "got 7D 01 02 F7", "SysEx: 7D 01 02 03", "a: FO 7E 7F F7",
        R"({"0":240,"2":125,"3":247})", "status 0x90, ctrl 0x01, val 0x7F", "ble 8080f07d0180f7",
        "F0 7D F7 9O 3C 64", "8H0BAgMEBQYHCAkKCwwNDg8Q9w=="}) {
    const std::string text = line + "\nF0 01 F7";
    EXPECT_THAT(pasted(text), HasSubstr("line 1")) << line;
    EXPECT_THAT(error_of([&] { whole_messages_in_text(text); }), HasSubstr("line 1")) << line;
  }
  EXPECT_THAT(pasted("# F0 02 F7\nF0 01 F7"), HasSubstr("passed over SysEx in 1 remark"));
}

TEST(GeneralText, AMessageThatMayHaveLostBytesIsNeverWhole) {
  for (const std::string_view text :
       {"RX F0 7D 01 ... 09 F7", "F0 7D 01\n...\n09 F7", "x = {0xF0, 0x7D, 0x01,\nCHECKSUM,\n0xF7}",
        "RX F0 7D 01\nRX more 02\nRX 03 F7", "0000 f0 7d 01 02\n0008 03 f7",
        "10 F0 7D 01\n11 02 F7"}) {
    const Recording seen = replay(as_bytes(text));
    EXPECT_TRUE(seen.of_type(EventType::kSysex).empty()) << text;
    EXPECT_TRUE(!seen.error.empty() || !seen.of_type(EventType::kFinding).empty()) << text;
  }
}

TEST(GeneralText, FillsInTheRowsThatADumpRepeats) {
  const std::string row = " 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00\n";
  for (const std::string& text : {"00000000 f0" + row + "00000010 00" + row + "*\n00000040 f7",
                                  "0000000 f0" + row + "0000020 00" + row + "*\n0000100 f7"})
    EXPECT_EQ(replay(as_bytes(text)).of_type(EventType::kSysex).at(0).data.size(), 65) << text;
  EXPECT_THAT(pasted("00000000 f0" + row + "00000010 00" + row + "*\n40000000 f7"),
              HasSubstr("line 4"));
}

TEST(GeneralText, KeepsTheFaultsOfPackets) {
  EXPECT_THAT(pasted("14 F0 7D 01\n14 02 F7 00"), ::testing::StartsWith("out 1! "));
  EXPECT_THAT(pasted("04 F0 7D 01\n06 02 F7"),
              HasSubstr("line 2: its bytes make no whole packets"));
}

TEST(GeneralText, APayloadMayBeInAnyNotation) {
  for (const std::string_view text : {"01 10 FF", "0110FF", "[1, 16, 255]",
                                      "uint8_t x[3] = {0x01, 16, 0xFF};", R"(b'\x01\x10\xff')"})
    EXPECT_EQ(parse_bytes(text), hex("01 10 FF")) << text;
}

}  // namespace
}  // namespace sysexbench::testing
