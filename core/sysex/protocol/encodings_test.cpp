#include <gmock/gmock.h>

#include <numeric>

#include "sysex/protocol/ble_midi.hpp"
#include "sysex/protocol/midimind.hpp"
#include "sysex/protocol/multipart.hpp"
#include "sysex/protocol/patch_dump.hpp"
#include "sysex/protocol/universal_identity.hpp"
#include "sysex/testing/text.hpp"

namespace sysex::testing {
namespace {

using ::testing::ElementsAre;

template <typename Write>
Buffer written_by(Write write) {
  Buffer bytes(1024);
  MessageWriter writer(bytes);
  write(writer);
  bytes.resize(writer.size());
  return bytes;
}

Buffer encoded(DataFormat format, Bytes plain) {
  Buffer bytes(encoded_size(format, plain.size()));
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = encoded_byte(format, plain, i);
  return bytes;
}

TEST(DataFormats, GiveThePublishedBytesAndSizes) {
  Buffer counting(16);
  std::iota(counting.begin(), counting.end(), 0);
  EXPECT_EQ(text_of(encoded(DataFormat::kPacked, counting)),
            "00 00 20 20 18 10 0A 06 03 42 01 10 50 2C 18 0D 07 03 60");
  EXPECT_EQ(text_of(encoded(DataFormat::kNibbles, hex("A5 01"))), "05 0A 01 00");
  EXPECT_EQ(encoded_size(DataFormat::kPacked, 256), 293U);
  EXPECT_EQ((patch::Dialect{.format = DataFormat::kNibbles, .checksum = patch::Checksum::kNegated}
                 .dump_size()),
            522U);
}

TEST(DataFormats, CarryEveryByteAtEveryLength) {
  for (const DataFormat format : {DataFormat::kNibbles, DataFormat::kPacked}) {
    for (std::size_t size = 1; size <= 300; ++size) {
      Buffer plain(size);
      std::iota(plain.begin(), plain.end(), size * 31);
      const Buffer wire = encoded(format, plain);
      Buffer back(size);
      for (std::size_t i = 0; i < wire.size(); ++i)
        ASSERT_TRUE(is_data(wire[i]) && decode_byte(format, back, i, wire[i]));
      ASSERT_EQ(back, plain);
    }
  }
}

TEST(PatchDump, HasEitherChecksumOverTheBytesAsSent) {
  const auto dump = [](patch::Checksum checksum) {
    return text_of(written_by([&](MessageWriter& writer) {
      patch::write_dump(writer,
                        {.patch_size = 2, .format = DataFormat::kNibbles, .checksum = checksum},
                        {1, 2}, hex("21 43"));
    }));
  };
  EXPECT_EQ(dump(patch::Checksum::kNone), "F0 00 00 7E 7F 02 01 02 01 02 03 04 F7");
  EXPECT_EQ(dump(patch::Checksum::kNegated), "F0 00 00 7E 7F 02 01 02 01 02 03 04 76 F7");
  EXPECT_EQ(dump(patch::Checksum::kInverted), "F0 00 00 7E 7F 02 01 02 01 02 03 04 75 F7");
}

TEST(MidiMind, GivesThePublishedBlock) {
  Buffer expected = hex("F0 7D 00 01 01 01 01 00 00 00 00 54 65 73 74");
  expected.resize(expected.size() + 28);
  for (const std::uint8_t byte : hex("01 00 00 01 00 00 00 00 F7")) expected.push_back(byte);
  constexpr midimind::Block kBlock =
      midimind::block_for({1, "Test", {1, 0, 0}, midimind::kNoteMap});
  EXPECT_EQ(text_of(kBlock), text_of(expected));
}

TEST(MidiMind, KeepsAll32BitsAndAFullName) {
  const std::string name(32, 'x');
  const midimind::Block block =
      midimind::encode({0x12345678, name, {127, 0, 0}, 0xDEADBEEF}).value();
  EXPECT_EQ(text_of(Bytes(block).subspan(6, 5)), "78 2C 51 11 01");
  EXPECT_EQ(text_of(Bytes(block).subspan(46, 5)), "6F 7D 36 75 0D");
  EXPECT_EQ(midimind::parse(block)->features, 0xDEADBEEF);
  EXPECT_EQ(midimind::parse(block)->name, name);
}

TEST(MidiMind, RefusesWhatTheBlockCannotHold) {
  EXPECT_FALSE(midimind::encode({.name = std::string(33, 'x')}));
  EXPECT_FALSE(midimind::encode({.name = "caf\xC3\xA9"}));
  EXPECT_FALSE(midimind::encode({.version = {1, 128, 0}}));
}

TEST(UniversalIdentity, HasAMakerOfOneOrThreeBytesAndNumbersLowFirst) {
  const universal::Identity identity{0x10, {0x00, 0x20, 0x29}, 0x0081, 2, {1, 2, 3, 4}};
  const Buffer reply = written_by([&](MessageWriter& writer) { write_reply(writer, identity); });
  EXPECT_EQ(text_of(reply), "F0 7E 10 06 02 00 20 29 01 01 02 00 01 02 03 04 F7");
  EXPECT_EQ(universal::parse_reply(reply)->family, 0x81);
  EXPECT_FALSE(universal::parse_reply(hex("F0 7E 10 06 02 41 01 02 F7")));
}

TEST(MultipartFrame, IsThePublishedOne) {
  const Buffer frame = hex("F0 00 0E 00 01 00 00 00 02 01 02 04 00 F7");
  EXPECT_EQ(
      written_by([](MessageWriter& writer) { multipart::write_frame(writer, hex("12 40"), 0); }),
      frame);
  EXPECT_TRUE(multipart::parse_frame(frame)->has_right_crc());
  EXPECT_EQ(text_of(written_by([](MessageWriter& writer) {
              multipart::write_as_one_frame(writer, 0x1B, hex("11 4F"), true);
            })),
            "80 80 F0 01 0B 00 01 00 00 00 00 01 01 04 0F F7");
  for (const char* other : {"F0 00 0E 00 01 00 01 00 00 F7", "F0 00 0E 00 01 00 00 00 02 01 02 F7",
                            "F0 41 10 42 12 00 00 00 00 F7"}) {
    EXPECT_FALSE(multipart::parse_frame(hex(other))) << other;
  }
}

struct BleLog final : ble::Sink {
  void on_bytes(Bytes bytes, ble::Timestamp time) override {
    lines.push_back(std::to_string(time) + ": " + text_of(bytes));
    stream.insert(stream.end(), bytes.begin(), bytes.end());
  }
  bool decode(std::string_view packet) { return decoder.decode(hex(packet), *this); }

  ble::Decoder decoder;
  Lines lines;
  Buffer stream;
};

TEST(Ble, DecodesRunningStatusAndTimestampsThatComeRound) {
  BleLog log;
  EXPECT_TRUE(log.decode("81 FF 90 3C 64 3E 64 81 F8 82 40 00"));
  EXPECT_THAT(log.lines, ElementsAre("255: 90 3C 64", "255: 90 3E 64", "257: F8", "258: 90 40 00"));
  EXPECT_FALSE(log.decode("81 82 3C 64")) << "running status ends with the packet";
}

TEST(Ble, TellsATimestampFromAnEndByItsPlace) {
  BleLog log;
  EXPECT_TRUE(log.decode("80 F7 F0 01 F7 F8 02") && log.decode("80 03 F7 F7") &&
              log.decode("80 80 F0 04 F7"));
  EXPECT_EQ(text_of(log.stream), "F0 01 F8 02 03 F7 F0 04 F7");
}

TEST(Ble, AMalformedPacketCostsTheOpenSysexItsEnd) {
  for (const char* bad : {"", "C0 01", "80 01 81", "80 81 02", "80 81 90 3C", "80 81 F4"}) {
    BleLog log;
    EXPECT_TRUE(log.decode("80 80 F0 01"));
    EXPECT_FALSE(log.decode(bad)) << bad;
    EXPECT_FALSE(log.decode("80 80 F7"));
    EXPECT_THAT(log.stream, ::testing::Not(::testing::Contains(kSysexEnd)));
  }
}

TEST(Ble, EncodesEveryLengthForEveryPacketSize) {
  for (std::size_t packet_size = ble::kSmallestPacket; packet_size <= 24; ++packet_size) {
    for (std::size_t size = 2; size <= 60; ++size) {
      Buffer messages = sysex_of(size);
      messages.insert(messages.end(), {0x90, 0x3C, 0x64, 0xF8});
      BleLog log;
      for (Bytes rest = messages; !rest.empty();) {
        Buffer packet(packet_size);
        MessageWriter writer(packet);
        rest = ble::encode(rest, 0x1FF7, writer);
        ASSERT_TRUE(log.decoder.decode(writer.bytes(), log));
      }
      ASSERT_EQ(log.stream, messages);
      ASSERT_EQ(log.lines.back(), "8183: F8");
    }
  }
}

}  // namespace
}  // namespace sysex::testing
