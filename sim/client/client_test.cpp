// The host's side of each protocol, against the reference device.
#include <gmock/gmock.h>

#include "examples/own_command.hpp"
#include "sim/backends/sim/sim_device.hpp"
#include "sim/base/packetizer.hpp"
#include "sim/bus/virtual_bus.hpp"
#include "sim/client/identify.hpp"
#include "sim/client/mios32_client.hpp"
#include "sim/client/patch_client.hpp"
#include "sim/testing/recording.hpp"

namespace sysexbench::testing {
namespace {

using sysex::DataFormat;
using sysex::patch::Checksum;
using ::testing::HasSubstr;

struct Desk {
  explicit Desk(const SimOptions& options = {})
      : device(new SimDevice(options)),
        bus(std::unique_ptr<Device>(device), {.faults = options.faults}) {}

  std::string reply_to(std::string_view request) {
    return conversation
        .ask(hex(request), Millis{500},
             [](Bytes reply) { return std::optional(spaced_hex(reply)); })
        .value_or("");
  }

  SimDevice* device;
  VirtualBus bus;
  Conversation conversation{bus, Cable{0}};
};

Dump dump_of(const sysex::patch::Dialect& dialect, std::uint8_t number, std::uint64_t seed) {
  Random random(seed * 128 + number);
  ByteVector patch(dialect.patch_size);
  for (std::uint8_t& byte : patch) byte = seed == 0 ? 0 : static_cast<std::uint8_t>(random.next());
  return Dump::parse(compose(600,
                             [&](auto& writer) {
                               write_dump(writer, dialect, {0, number}, patch);
                             }))
      .value();
}

class Librarian : public ::testing::TestWithParam<std::tuple<StoreKind, DataFormat, bool>> {};

TEST_P(Librarian, BacksUpWipesAndRestoresABank) {
  const auto [store, format, is_lossy] = GetParam();
  for (const Checksum checksum : {Checksum::kNone, Checksum::kNegated, Checksum::kInverted}) {
    SimOptions options{.patches = {.format = format, .checksum = checksum},
                       .memory = {.kind = store}};
    if (is_lossy) options.faults = {parse_fault("lose=0.02"), parse_fault("lose=0.02,dir=in")};
    Desk desk(options);
    PatchClient client(desk.conversation, {});
    std::vector<Dump> backup;
    for (std::uint8_t i = 0; i < 128; ++i) client.put(dump_of(options.patches, i, 1));
    for (std::uint8_t i = 0; i < 128; ++i) backup.push_back(client.get({0, i}));
    for (std::uint8_t i = 0; i < 128; ++i) client.put(dump_of(options.patches, i, 0));
    EXPECT_EQ(client.get({0, 77}).patch, ByteVector(256));
    for (const Dump& dump : backup) client.put(dump);
    for (std::uint8_t i = 0; i < 128; ++i)
      ASSERT_EQ(client.get({0, i}).message, dump_of(options.patches, i, 1).message);
    EXPECT_EQ(client.retries() != 0, is_lossy);
  }
}

INSTANTIATE_TEST_SUITE_P(
    , Librarian,
    ::testing::Combine(::testing::Values(StoreKind::kBankStick, StoreKind::kFlash),
                       ::testing::Values(DataFormat::kSevenBit, DataFormat::kNibbles,
                                         DataFormat::kPacked),
                       ::testing::Bool()));

TEST(PatchClient, RetriesAfterALostAcknowledgementAPowerCutOrAFailedWrite) {
  for (const char* fault : {"lose,dir=in,at=1", "power-cut,at=2", "write-failure,at=2"}) {
    Desk desk({.faults = {parse_fault(fault)}});
    PatchClient client(desk.conversation, {});
    client.put(dump_of({}, 9, 1));
    EXPECT_EQ(client.retries(), 1U) << fault;
    EXPECT_EQ(client.get({0, 9}).message, dump_of({}, 9, 1).message);
  }
}

TEST(PatchClient, OutlastsACompaction) {
  Desk desk({.memory = {.kind = StoreKind::kFlash}});
  PatchClient client(desk.conversation, {});
  for (std::uint64_t i = 0; i < 900; ++i)
    client.put(dump_of({}, static_cast<std::uint8_t>(i % 128), 1 + i / 128));
  EXPECT_EQ(desk.device->memory().image.wear[0], 1U);
  EXPECT_EQ(client.get({0, 127}).message, dump_of({}, 127, 7).message);
}

TEST(PatchClient, SaysWhatWentWrongWithinItsStatedTime) {
  Desk desk({.patches = {.checksum = Checksum::kNegated}});
  PatchClient client(desk.conversation, {});
  EXPECT_THAT(error_of([&] {
                client.get({3, 0});
              }),
              HasSubstr("bank 3, patch 0 in 2 attempts: the device says: no such bank"));
  EXPECT_THAT(error_of([&] { client.put(dump_of({}, 0, 1)); }), HasSubstr("too few bytes"));
  EXPECT_THAT(error_of([&] { client.put(dump_of({.checksum = Checksum::kInverted}, 0, 1)); }),
              HasSubstr("wrong checksum"));

  const Duration start = desk.conversation.now();
  PatchClient other(desk.conversation, {.rules = {.header = hex("F0 7D 70")}});
  EXPECT_THAT(error_of([&] { other.get({}); }), HasSubstr("no dump came within 1000 ms"));
  EXPECT_EQ(desk.conversation.now() - start, std::chrono::seconds(8));
}

// Behaves as MIOS32 and the tutorial's firmware really do.
struct QuirkyFirmware final : sysex::Service {
  sysex::Served serve(const sysex::Request& request, sysex::MessageWriter& reply) override {
    if (sysex::starts_with(request.bytes, hex("F0 7D 70 01"))) {
      sysex::patch::write_dump(reply, {.header = hex("F0 7D 70"), .patch_size = 16},
                               {request.bytes[5], request.bytes[4]}, ByteVector(16, 7));
      return sysex::Served::kDone;
    }
    if (request.round < 256) {
      reply.add(0xFE);
      return sysex::Served::kAgain;
    }
    sysex::mios32::begin(reply, 9, sysex::mios32::kAcknowledge).text("MIOS32").add({0, 0}).end();
    return sysex::Served::kDone;
  }
};

TEST(Clients, CopeWithRealFirmware) {
  QuirkyFirmware firmware;
  Desk desk;
  desk.device->application().add(firmware);
  EXPECT_EQ(Mios32Client(desk.conversation, 9, Millis{200}).query(sysex::mios32::Query::kSystem),
            "MIOS32");
  const Dump dump = PatchClient(desk.conversation, {.rules = {hex("F0 7D 70"), 16}}).get({1, 2});
  EXPECT_EQ(spaced_hex(head_of(dump.message, 7)), "F0 7D 70 02 01 02 07");
}

TEST(ReferenceDevice, AnswersEveryIdentityProtocol) {
  Desk desk;
  Lines firsts;
  for (const IdentityAnswer& answer : identify(desk.conversation, 0, Millis{10})) {
    firsts.push_back(fmt::format("{} {} {}", answer.protocol, answer.fields.size(),
                                 answer.fields.at(0).value.substr(0, 10)));
  }
  EXPECT_EQ(firsts, (Lines{"identity 5 non-commer", "mios32 9 MIOS32", "midicore 1 sysexbench",
                           "midimind 4 sysexbench", "sysexbench 1 cables=4 m"}));
}

TEST(ReferenceDevice, EntersTheBootloaderOnlyWithAHook) {
  EXPECT_EQ(Desk().reply_to("F0 00 00 7E 32 00 00 7F F7"), "F0 00 00 7E 32 00 0E 0D F7");
  static int calls = 0;
  sysex::mios32::DeviceService service({.enter_bootloader = [] { ++calls; }});
  EXPECT_EQ(compose(20,
                    [&](auto& reply) {
                      service.serve({.bytes = hex("F0 00 00 7E 32 00 00 7F F7")}, reply);
                    }),
            ByteVector{});
  EXPECT_EQ(calls, 1);
}

TEST(ReferenceDevice, ButtonsChooseAPatchAndSendItUnasked) {
  Desk desk;
  PatchClient(desk.conversation, {}).put(dump_of({}, 127, 1));
  for (const auto button : {sysex::Button::kNext, sysex::Button::kPrevious,
                            sysex::Button::kPrevious, sysex::Button::kSend}) {
    desk.device->press(button);
  }
  EXPECT_EQ(desk.conversation.next(desk.conversation.now() + Millis{10}),
            dump_of({}, 127, 1).message);
}

TEST(ReferenceDevice, HasATerminal) {
  Desk desk;
  Mios32Client client(desk.conversation, 0, Millis{100});
  Lines lines;
  desk.conversation.send_packets(hex("05 F7 00 00"));
  for (const char* command : {"statistics", "", " Next ", "dump 1 9", "dump x", "dump"}) {
    client.run(command, [&](const std::string& line) { lines.push_back(line.substr(0, 30)); });
  }
  ASSERT_EQ(lines.size(), 7U + 16);
  lines.resize(8);
  EXPECT_EQ(lines,
            (Lines{"received: 1 SysEx, 0 other, 0 ", "sent: 0 SysEx, 0 given up", "no-start: 1",
                   "patch 1", "bank 9, patch 1 does not exist", "write dump [PATCH [BANK]], wit",
                   "bank 0, patch 1", "00: 00 00 00 00 00 00 00 00 00"}));
}

TEST(ReferenceDevice, TakesACommandOfOnesOwn) {
  Lamp lamp;
  Desk desk;
  desk.device->application().add(lamp);
  EXPECT_EQ(desk.reply_to("F0 7D 4C 40 F7"), "F0 7D 4D 00 F7");
  EXPECT_EQ(lamp.level, 0x40);
}

TEST(ReferenceDevice, TwoWiredToEachOtherFallSilent) {
  std::vector<ByteVector> openers{hex("F0 7E 7F 06 01 F7"), hex("F0 7D 00 01 00 F7"),
                                  hex("F0 00 00 7E 49 00 01 F7"), hex("F0 7D 53 42 02 F7"),
                                  hex("F0 7D 53 42 04 F7")};
  for (const char* command : {"help", "dump", "send"}) {
    openers.push_back(compose(20, [&](auto& writer) {
      writer.add(hex("F0 00 00 7E 32 00 0D 00")).text(command).add('\n').end();
    }));
  }
  for (const char* header : {"F0 00 00 7E 32 00", "F0 00 00 7E 7F"}) {
    for (int code = 0; code < 0x12; ++code) {
      for (const char* rest : {"", "00", "01", "00 00"})
        openers.push_back(hex(fmt::format("{} {:X} {} F7", header, code, rest)));
    }
  }
  std::size_t exchanged = 0;
  for (const ByteVector& opener : openers) {
    std::array<SimDevice, 2> devices;
    std::array<std::deque<ByteVector>, 2> wires{{{packetize(Cable{0}, opener)}, {}}};
    int latest_traffic = 0;
    for (int millis = 0; millis < 400; ++millis) {
      for (std::size_t i = 0; i < 2; ++i) {
        if (!wires[i].empty() && devices[i].out(wires[i].front())) wires[i].pop_front();
        if (const std::optional<Bytes> sent = devices[i].in()) {
          wires[1 - i].push_back(to_vector(*sent));
          latest_traffic = millis;
          ++exchanged;
        }
        devices[i].tick(Millis{1});
      }
    }
    EXPECT_LT(latest_traffic, 100) << spaced_hex(opener);
  }
  EXPECT_GT(exchanged, openers.size());
}

}  // namespace
}  // namespace sysexbench::testing
