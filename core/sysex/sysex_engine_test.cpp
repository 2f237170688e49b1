#include "sysex/sysex_engine.h"

#include <gtest/gtest.h>

#include "sysex/testing/fakes.hpp"

namespace sysex::testing {
namespace {

// What stands behind the port functions. The host reads a transfer whenever the firmware waits.
struct Board : FakePort {
  void read_one() {
    if (!in_flight || transfers_to_read == 0) return;
    --transfers_to_read;
    const Bytes transfer = *std::exchange(in_flight, std::nullopt);
    sent.insert(sent.end(), transfer.begin(), transfer.end());
    sysex_usb_in_complete();
  }
  void wait(std::uint32_t micros) {
    EXPECT_EQ(lock_depth, 0U) << "it waits with interrupts off";
    waited_us += micros;
    now = waited_us / 1000;
    if (resets_while_waiting) sysex_usb_reset();
    read_one();
  }
  std::string read_all() {
    while (in_flight) read_one();
    return text_of(std::exchange(sent, {}), 4);
  }

  std::size_t transfers_to_read = SIZE_MAX;
  bool resets_while_waiting = false;
  std::uint32_t waited_us = 0;
  Buffer sent;
  Lines handled;
} board;

bool note_message(const router_msg_t* msg) {
  board.handled.push_back(std::to_string(msg->node - ROUTER_NODE_USB_PORT0) + " type " +
                          std::to_string(msg->type) + ": " +
                          text_of({msg->data, std::min<std::size_t>(msg->length, 4)}));
  return true;
}

class CApi : public ::testing::Test {
 protected:
  using Stats = std::array<std::uint32_t, 4>;

  CApi() {
    board = {};
    sysex_engine_init();
    router_set_handler(ROUTER_NODE_APP, note_message, nullptr);
  }
  static void receive(const Buffer& packets) {
    for (std::size_t at = 0; at < packets.size(); at += 4) sysex_rx_process_packet(&packets[at]);
  }
  static int send(const Buffer& sysex, std::uint8_t cable = 0) {
    return usb_midi_send_sysex(cable, sysex.data(), static_cast<std::uint16_t>(sysex.size()));
  }
  static Stats stats() {
    Stats all{};
    sysex_get_stats(all.data(), &all[1], &all[2], &all[3]);
    return all;
  }
};

TEST_F(CApi, ReceivesPacketsOfAnyCinThroughEveryEntry) {
  receive(hex("14 F0 01 02 / 15 F7 00 00"));
  usb_midi_rx_packet(hex("29 90 3C 64").data());
  EXPECT_TRUE(sysex_rx_process_transfer(hex("3F F8 00 00").data(), 4));
  sysex_rx_process_packet(nullptr);
  router_process();
  EXPECT_EQ(board.handled, (Lines{"1 type 0: F0 01 02 F7", "2 type 5: 90 3C 64", "3 type 5: F8"}));
}

TEST_F(CApi, CountsDroppedSysexApartFromTimeouts) {
  receive(hex("04 F0 01 02 / 07 F0 01 F7 / 06 F0 01 00 / 09 01 02 03 / 05 F7 00 00 / 14 F0 01 02"));
  board.now = 1001;
  sysex_engine_periodic_task();
  EXPECT_EQ(send(hex("F0 F7")), SYSEX_OK);
  EXPECT_EQ(stats(), (Stats{1, 2, 1, 1}));
  sysex_get_stats(nullptr, nullptr, nullptr, nullptr);
  sysex_engine_init();
  EXPECT_EQ(stats(), Stats{});
}

TEST_F(CApi, FourFullMessagesThatEndInOneTransferAllArrive) {
  Buffer ends;
  for (std::size_t cable = 0; cable < 4; ++cable) {
    Buffer packets = packets_of(sysex_of(256), cable);
    ends.insert(ends.end(), packets.end() - 4, packets.end());
    packets.resize(packets.size() - 4);
    receive(packets);
  }
  receive(ends);
  EXPECT_FALSE(sysex_rx_ready());
  router_process();
  router_process();
  EXPECT_TRUE(sysex_rx_ready());
  EXPECT_EQ(board.resumes, 1);
  EXPECT_EQ(board.handled.size(), 4U);
}

TEST_F(CApi, StreamsWhatAHandlerClaims) {
  router_set_handler(
      ROUTER_NODE_APP, note_message,
      [](std::uint8_t, const std::uint8_t* head, std::uint16_t) { return head[1] == 0; });
  Buffer dump(258, 0);
  dump.front() = kSysexStart;
  dump.back() = kSysexEnd;
  receive(packets_of(dump));
  router_process();
  EXPECT_EQ(board.handled, (Lines{"0 type 1: F0 00 00 00", "0 type 3: 00 F7"}));
}

TEST_F(CApi, NamesEachMistakeInASend) {
  EXPECT_EQ(send(hex("F0 F7"), 4), SYSEX_ERROR_INVALID_CABLE);
  EXPECT_EQ(usb_midi_send_sysex(0, nullptr, 5), SYSEX_ERROR_INVALID_DATA);
  EXPECT_EQ(send(hex("F0 80 F7")), SYSEX_ERROR_INVALID_DATA);
  EXPECT_EQ(send(hex("01 F7")), SYSEX_ERROR_NO_F0);
  EXPECT_EQ(send(hex("F0 01")), SYSEX_ERROR_NO_F7);
  sysex_set_transmit_limits(0, 2);
  EXPECT_EQ(send(hex("F0 01 F7")), SYSEX_ERROR_OVERFLOW);
  EXPECT_EQ(usb_midi_send_note_on(0, 16, 60, 100), SYSEX_ERROR_INVALID_DATA);
  EXPECT_EQ(usb_midi_send_note_on(0, 0, 128, 100), SYSEX_ERROR_INVALID_DATA);
  EXPECT_EQ(usb_midi_send_pitch_bend(0, 0, 0x8000), SYSEX_ERROR_INVALID_DATA);
  EXPECT_EQ(usb_midi_send_real_time(0, 0xF6), SYSEX_ERROR_INVALID_DATA);
  EXPECT_EQ(sysex_get_tx_errors(), 10U);
  EXPECT_EQ(stats(), Stats{});
  EXPECT_EQ(board.read_all(), "");
}

TEST_F(CApi, ReturnsOnlyWhenTheDataMayBeReused) {
  Buffer sysex = sysex_of(65'535);
  const std::string expected = text_of(packets_of(sysex, 3), 4);
  EXPECT_EQ(router_send_sysex_to_usb(3, sysex.data(), 65'535), SYSEX_OK);
  std::fill(sysex.begin(), sysex.end(), 0xEE);
  EXPECT_TRUE(board.read_all() == expected);
}

TEST_F(CApi, GivesUpAfterThreeRetriesWithNothingSent) {
  board.transfers_to_read = 0;
  EXPECT_EQ(send(hex("F0 01 F7")), SYSEX_OK);
  EXPECT_EQ(send(hex("F0 02 F7")), SYSEX_ERROR_ENDPOINT_BUSY);
  EXPECT_EQ(board.waited_us, 3000U);
  sysex_set_retry_interval_us(100);
  EXPECT_EQ(send(hex("F0 02 F7")), SYSEX_ERROR_ENDPOINT_BUSY);
  EXPECT_EQ(board.waited_us, 3300U);
  board.transfers_to_read = SIZE_MAX;
  EXPECT_EQ(send(hex("F0 03 F7")), SYSEX_OK);
  EXPECT_EQ(board.read_all(), "07 F0 01 F7 / 07 F0 03 F7");
  EXPECT_EQ(sysex_get_tx_errors(), 2U);
}

TEST_F(CApi, TimesOutWhenTheHostStopsInMidMessage) {
  board.transfers_to_read = 2;
  EXPECT_EQ(send(sysex_of(1000)), SYSEX_ERROR_TIMEOUT);
  EXPECT_EQ(board.now, 1001U);
  EXPECT_EQ(send(hex("F0 F7")), SYSEX_ERROR_ENDPOINT_BUSY);
  board.transfers_to_read = SIZE_MAX;
  EXPECT_EQ(board.read_all().find("F7"), std::string::npos);
}

TEST_F(CApi, AResetEndsASend) {
  board.resets_while_waiting = true;
  EXPECT_EQ(send(sysex_of(1000)), SYSEX_ERROR_RESET);
}

TEST_F(CApi, SendsInChunksAndAborts) {
  EXPECT_EQ(usb_midi_send_sysex_chunk(0, hex("F0 01").data(), 2), SYSEX_OK);
  EXPECT_EQ(usb_midi_send_sysex_chunk(0, hex("02 03").data(), 2), SYSEX_OK);
  EXPECT_EQ(send(hex("F0 F7")), SYSEX_ERROR_ENDPOINT_BUSY);
  usb_midi_abort_sysex(0);
  EXPECT_EQ(send(hex("F0 F7")), SYSEX_OK);
  EXPECT_EQ(board.read_all(), "04 F0 01 02 / 06 F0 F7 00");
}

TEST_F(CApi, SendsEveryShortMessage) {
  usb_midi_send_note_on(1, 2, 60, 100);
  usb_midi_send_note_off(1, 2, 60, 0);
  usb_midi_send_poly_pressure(1, 2, 60, 1);
  usb_midi_send_control_change(1, 2, 7, 127);
  usb_midi_send_program_change(1, 2, 5);
  usb_midi_send_channel_pressure(1, 2, 6);
  usb_midi_send_pitch_bend(1, 2, 8193);
  usb_midi_send_real_time(1, 0xFA);
  EXPECT_EQ(board.read_all(),
            "19 92 3C 64 / 18 82 3C 00 / 1A A2 3C 01 / 1B B2 07 7F / 1C C2 05 00 / 1D D2 06 00 / "
            "1E E2 01 40 / 1F FA 00 00");
}

TEST_F(CApi, RoutesFromTheApplicationAndADinPortToUsb) {
  router_byte_input_t din;
  EXPECT_EQ(router_byte_input_init(&din, ROUTER_NODE_USB_PORT0), ROUTER_ERROR_INVALID);
  EXPECT_EQ(router_byte_input_init(&din, ROUTER_NODE_USER0), ROUTER_OK);
  EXPECT_EQ(router_set_route(ROUTER_NODE_USER0, ROUTER_NODE_USB_PORT1, true), ROUTER_OK);
  EXPECT_EQ(router_set_route(ROUTER_NODE_APP, ROUTER_NODE_USB_PORT1, true), ROUTER_OK);
  EXPECT_EQ(router_set_route(ROUTER_NODE_COUNT, 0, true), ROUTER_ERROR_INVALID);

  Buffer bytes = hex("F0 01 F7");
  router_msg_t msg{ROUTER_MSG_SYSEX, ROUTER_NODE_APP, 3, bytes.data()};
  EXPECT_EQ(router_send(&msg), ROUTER_OK);
  bytes[1] = 0xFF;
  EXPECT_EQ(router_send(&msg), ROUTER_ERROR_INVALID);
  for (const std::uint8_t byte : hex("C0 05 06"))
    EXPECT_EQ(router_byte_input_receive(&din, byte), ROUTER_OK);
  router_byte_input_poll(&din);
  router_process();
  EXPECT_EQ(board.read_all(), "17 F0 01 F7 / 1C C0 05 00 / 1C C0 06 00");
  EXPECT_EQ(router_get_refused(), 1U);
}

TEST(SysexAssert, IsActiveOnlyInDebugBuilds) {
  int evaluations = 0;
  SYSEX_ASSERT(++evaluations > 0);
#if defined(DEBUG) && !defined(NDEBUG)
  EXPECT_EQ(evaluations, 1);
  EXPECT_DEATH(SYSEX_ASSERT(evaluations == 0), "");
#else
  EXPECT_EQ(evaluations, 0);
#endif
}

}  // namespace
}  // namespace sysex::testing

using sysex::testing::board;

uint32_t sysex_port_now_ms() { return board.now; }
void sysex_port_wait_us(uint32_t microseconds) { board.wait(microseconds); }
uint32_t sysex_port_lock() { return board.lock(); }
void sysex_port_unlock(uint32_t token) { board.unlock(token); }
void sysex_port_transmit(const uint8_t* data, size_t length) { board.transmit({data, length}); }
void sysex_port_resume_out() { board.resume_out(); }
