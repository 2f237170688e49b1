// The port through the C API, where TinyUSB differs from a bare pair of endpoints.
#include "sysex_tinyusb.h"

#include <gmock/gmock.h>

#include "board.hpp"

namespace sysexbench::testing {
namespace {

using namespace std::chrono_literals;
using ::testing::ElementsAre;
using ::testing::IsEmpty;
using Data = TinyUsbBoard::Data;

constexpr TinyUsbSettings kHighSpeed{.packet_size = 512, .rx_fifo = 512, .tx_fifo = 512};
constexpr TinyUsbSettings kRtos{.os = OPT_OS_FREERTOS};

std::vector<Data> delivered;

bool record(const router_msg_t* message) {
  delivered.emplace_back(message->data, message->data + message->length);
  return true;
}

bool refuse(const router_msg_t* /*message*/) { return false; }

bool echo(const router_msg_t* message) {
  const auto send = message->type == ROUTER_MSG_SYSEX ? usb_midi_send_sysex : usb_midi_send_message;
  return send(message->node, message->data, message->length) != SYSEX_ERROR_ENDPOINT_BUSY;
}

void handle_with(router_handler_t handler) {
  delivered.clear();
  router_set_handler(ROUTER_NODE_APP, handler, nullptr);
}

// Packets of notes, numbered from `first` on.
Data notes(std::size_t count, std::size_t first = 0) {
  Data packets;
  for (std::size_t i = first; i < first + count; ++i) {
    packets.insert(packets.end(), {0x09, 0x90, static_cast<std::uint8_t>(i / 128 % 128),
                                   static_cast<std::uint8_t>(i % 128)});
  }
  return packets;
}

struct Sysex {
  explicit Sysex(std::size_t packet_count) {
    for (std::size_t i = 0; i < 3 * packet_count; ++i)
      bytes.push_back(static_cast<std::uint8_t>(i % 128));
    bytes.front() = 0xF0;
    bytes.back() = 0xF7;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      if (i % 3 == 0) packets.push_back(i + 3 == bytes.size() ? 0x07 : 0x04);
      packets.push_back(bytes[i]);
    }
  }
  int send() const {
    return usb_midi_send_sysex(0, bytes.data(), static_cast<std::uint16_t>(bytes.size()));
  }

  Data bytes;
  Data packets;
};

// Sends notes until the host is held off, and returns how many were taken.
std::size_t flood(TinyUsbBoard& board) {
  constexpr std::size_t kMoreThanAnyQueue = 10'000;
  const std::size_t each = board.usb.settings.packet_size / 4;
  std::size_t taken = 0;
  for (; taken < kMoreThanAnyQueue && board.usb.out(notes(each, taken)); taken += each)
    board.run_main_loop();
  EXPECT_LT(taken, kMoreThanAnyQueue);
  return taken;
}

TEST(TinyUsbInput, HoldsTheHostOffAndLosesNothing) {
  for (const TinyUsbSettings& settings : {{}, {.rx_fifo = 256}, {.tx_fifo = 4}, kHighSpeed}) {
    TinyUsbBoard board(settings);
    handle_with(refuse);
    const std::size_t taken = flood(board);
    board.run_for(3s);
    EXPECT_FALSE(board.usb.out(notes(1)));
    handle_with(echo);
    EXPECT_EQ(board.read_all(), notes(taken));
    EXPECT_TRUE(board.usb.out(notes(1)));
  }
}

TEST(TinyUsbInput, IsNotShiftedByATransferWithBytesLeftOver) {
  for (const TinyUsbSettings& settings : {{}, {.rx_fifo = 256}, kHighSpeed}) {
    TinyUsbBoard board(settings);
    handle_with(record);
    board.send({0x09, 0x90, 1, 1, 0x09});
    board.send({0x09, 0x90, 2});
    board.send({});
    board.send({0x09, 0x90, 3, 3});
    EXPECT_THAT(delivered, ElementsAre(Data{0x90, 1, 1}, Data{0x90, 3, 3}));
  }
}

TEST(TinyUsbInput, IsNotShiftedWhileTheHostIsHeldOffEither) {
  TinyUsbBoard board;
  handle_with(refuse);
  std::size_t taken = 0;
  for (; taken < 10'000; taken += 15) {
    Data transfer = notes(15, taken);
    transfer.push_back(0x09);
    if (!board.usb.out(transfer)) break;
    board.run_main_loop();
  }
  handle_with(echo);
  EXPECT_EQ(board.read_all(), notes(taken));
}

TEST(TinyUsbInput, InventsNothingIfAResetEmptiesTheFifoWhileItIsRead) {
  TinyUsbBoard board(kRtos);
  handle_with(record);
  board.send(notes(16));
  delivered.clear();
  board.usb.after_packet = [&] { board.enumerate_unwatched(); };
  board.send(notes(16, 100));
  board.run_for(2ms);
  EXPECT_THAT(delivered, ElementsAre(Data{0x90, 0, 100}));
}

TEST(TinyUsbOutput, IsLeftToTheTask) {
  TinyUsbBoard board;
  EXPECT_EQ(usb_midi_send_note_on(0, 0, 0, 1), SYSEX_OK);
  EXPECT_FALSE(board.usb.has_in_data());
  sysex_tinyusb_task();
  EXPECT_EQ(board.usb.in(), notes(1, 1));
}

TEST(TinyUsbOutput, GoesOnAfterTheEnginesEmptyTransfer) {
  TinyUsbBoard board;
  const Sysex full(16);
  EXPECT_EQ(full.send(), SYSEX_OK);
  EXPECT_EQ(board.read_all(), full.packets);
  EXPECT_EQ(usb_midi_send_note_on(0, 0, 0, 1), SYSEX_OK);
  EXPECT_EQ(board.read_all(), notes(1, 1));
}

TEST(TinyUsbOutput, BlocksWhileTinyUsbRunsOnBareMetal) {
  for (const TinyUsbSettings& settings : {{}, {.tx_fifo = 4}, {.os = OPT_OS_PICO}, kHighSpeed}) {
    TinyUsbBoard board(settings);
    board.usb.during_pause = [&] { board.read_once(); };
    const Sysex sysex(1000);
    EXPECT_EQ(sysex.send(), SYSEX_OK);
    EXPECT_EQ(board.read_all(), sysex.packets);
  }
}

TEST(TinyUsbOutput, LeavesTinyUsbToItsOwnTaskUnderAnRtos) {
  TinyUsbBoard board(kRtos);
  board.usb.during_pause = [&] {
    board.read_once();
    board.usb.task();
  };
  const Sysex sysex(1000);
  EXPECT_EQ(sysex.send(), SYSEX_OK);
  EXPECT_EQ(board.read_all(), sysex.packets);
  EXPECT_EQ(board.usb.tasks_run_by_port, 0);
}

TEST(TinyUsbOutput, BlocksInAHandlerWhileInputGoesOn) {
  TinyUsbBoard board;
  handle_with([](const router_msg_t* message) {
    if (delivered.empty()) {
      EXPECT_EQ(Sysex(1000).send(), SYSEX_OK);
    }
    return record(message);
  });
  std::size_t taken = 1;
  board.usb.during_pause = [&] {
    board.read_once();
    if (taken < 4 && board.usb.out(notes(1, taken))) ++taken;
  };
  board.send(notes(1));
  EXPECT_EQ(board.read_all(), Sysex(1000).packets);
  EXPECT_THAT(delivered,
              ElementsAre(Data{0x90, 0, 0}, Data{0x90, 0, 1}, Data{0x90, 0, 2}, Data{0x90, 0, 3}));
}

// To the MIDI class, a suspended bus is no different.
TEST(TinyUsbOutput, WaitsForAHostThatPauses) {
  TinyUsbBoard board;
  board.usb.during_pause = [&] {
    if (board.usb.now > 900ms) board.read_once();
  };
  const Sysex sysex(100);
  EXPECT_EQ(sysex.send(), SYSEX_OK);
  EXPECT_EQ(board.read_all(), sysex.packets);
}

TEST(TinyUsbOutput, GivesUpOnAHostThatNeverReadsAndRecovers) {
  TinyUsbBoard board;
  EXPECT_EQ(Sysex(100).send(), SYSEX_ERROR_TIMEOUT);
  EXPECT_LT(board.usb.now, 1100ms);
  EXPECT_THAT(board.read_all(), ::testing::Not(::testing::Contains(0xF7)));
  EXPECT_EQ(Sysex(2).send(), SYSEX_OK);
  EXPECT_EQ(board.read_all(), Sysex(2).packets);
}

TEST(TinyUsbReset, DropsWhatIsSentWhileUnmounted) {
  TinyUsbBoard board;
  board.usb.reset_bus();
  board.run_main_loop();
  usb_midi_send_note_on(0, 0, 0, 1);
  EXPECT_NE(Sysex(100).send(), SYSEX_OK);
  board.usb.configure();
  EXPECT_THAT(board.read_all(), IsEmpty());
  EXPECT_EQ(usb_midi_send_note_on(0, 0, 0, 2), SYSEX_OK);
  EXPECT_EQ(board.read_all(), notes(1, 2));
}

TEST(TinyUsbReset, DropsItAlsoIfAnotherTaskMountsWithinACall) {
  TinyUsbBoard board(kRtos);
  board.usb.reset_bus();
  board.run_main_loop();
  usb_midi_send_note_on(0, 0, 0, 1);
  board.usb.configure();
  board.usb.after_mount_check = [&] { board.usb.task(); };
  sysex_tinyusb_task();
  EXPECT_THAT(board.read_all(), IsEmpty());
}

TEST(TinyUsbReset, EndsABlockingSend) {
  TinyUsbBoard board;
  board.usb.during_pause = [&] { board.usb.reset_bus(); };
  EXPECT_EQ(Sysex(100).send(), SYSEX_ERROR_RESET);
  board.usb.configure();
  EXPECT_THAT(board.read_all(), IsEmpty());
}

TEST(TinyUsbReset, EndsAHold) {
  TinyUsbBoard board;
  handle_with(refuse);
  flood(board);
  board.enumerate();
  handle_with(echo);
  board.send(notes(1, 1));
  EXPECT_EQ(board.read_all(), notes(1, 1));
}

TEST(TinyUsbReset, BetweenTwoCallsSeparatesTheOldHostFromTheNew) {
  TinyUsbBoard board(kRtos);
  handle_with(record);
  board.send({0x04, 0xF0, 1, 2});
  for (std::uint8_t i = 0; i < 24; ++i) {
    EXPECT_EQ(usb_midi_send_note_on(0, 0, 0, i), SYSEX_OK);
    board.run_main_loop();
  }
  board.enumerate_unwatched();
  board.send({0x06, 3, 0xF7, 0, 0x09, 0x90, 4, 4});
  EXPECT_THAT(board.read_all(), IsEmpty());
  EXPECT_THAT(delivered, ElementsAre(Data{0x90, 4, 4}));
}

TEST(TinyUsbReset, WithinACallStopsTheTransferBeingWritten) {
  TinyUsbBoard board(kRtos);
  const Sysex sysex(10);
  EXPECT_EQ(usb_midi_send_message(0, sysex.bytes.data(), 30), SYSEX_OK);
  bool is_first = true;
  board.usb.after_packet = [&] {
    if (std::exchange(is_first, false)) board.enumerate_unwatched();
  };
  EXPECT_THAT(board.read_all(), IsEmpty());
}

TEST(TinyUsbWait, LastsAsLongAsAsked) {
  for (const std::uint32_t microseconds : {0U, 20U, 200U, 1000U, 25'010U}) {
    TinyUsbBoard board;
    board.usb.now = 999us;
    sysex_port_wait_us(microseconds);
    EXPECT_EQ(board.usb.now.count(), 999 + microseconds);
  }
}

TEST(TinyUsbWait, StartsTheOutputBeforeItPauses) {
  TinyUsbBoard board(kRtos);
  usb_midi_send_note_on(0, 0, 0, 1);
  board.usb.during_pause = [&] { board.read_once(); };
  sysex_port_wait_us(50);
  EXPECT_FALSE(board.usb.has_in_data());
  EXPECT_EQ(board.read_all(), notes(1, 1));
}

TEST(TinyUsbWait, EndsByTheClockWhereEachPauseIsATick) {
  const TinyUsbBoard board(kRtos);
  sysex_port_wait_us(10'000);
  EXPECT_GE(board.usb.now, 10ms);
  EXPECT_LE(board.usb.now, 12ms);
}

}  // namespace
}  // namespace sysexbench::testing
