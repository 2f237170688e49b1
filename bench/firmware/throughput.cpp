#include "bench/firmware/measures.hpp"
#include "conformance/packing.hpp"
#include "sysex/sysex_router.h"
#include "sysex/testing/text.hpp"

namespace sysexbench::bench {
namespace {

using Messages = std::vector<ByteVector>;
using sysex::testing::sysex_of;

// Note On and Note Off in turn, so that no two neighbours are alike.
Messages notes() {
  Messages all;
  for (std::uint8_t i = 0; i < 16; ++i)
    all.push_back({static_cast<std::uint8_t>(i % 2 == 0 ? 0x90 : 0x80), i, 100});
  return all;
}

Messages sysex_messages(std::uint32_t count, std::size_t size) {
  Messages all;
  for (std::uint32_t i = 0; i < count; ++i) all.push_back(sysex_of(size, i));
  return all;
}

ByteVector on_cable_0(const Messages& messages) {
  return conformance::pack(0, conformance::concatenate(messages));
}

ByteVector on_a_cable_each(const Messages& messages) {
  Messages cables;
  for (const ByteVector& message : messages)
    cables.push_back(conformance::pack(cables.size(), message));
  return conformance::interleave(cables);
}

double per_packet(Work work, Bytes packets) {
  return work.instructions * sysex::kPacketSize / static_cast<double>(packets.size());
}

enum class Driver { kByTransfer, kByPacket };

// The main loop goes round once for each transfer, and then as often as it has to.
double receive(CountedFirmware& firmware, const Messages& messages, Bytes packets,
               std::size_t transfer_size = sysex::kTransferSize,
               Driver driver = Driver::kByTransfer) {
  firmware.reset();
  for (Bytes rest = packets; !rest.empty();) {
    const Bytes transfer = head_of(rest, transfer_size);
    rest = rest.subspan(transfer.size());
    const std::uint32_t buffer = firmware.place(transfer);
    if (driver == Driver::kByTransfer) {
      firmware.call("sysex_rx_process_transfer", {buffer, transfer.size()});
    } else {
      for (std::size_t at = 0; at < transfer.size(); at += sysex::kPacketSize)
        firmware.call("sysex_rx_process_packet", {buffer + at});
      firmware.call("sysex_rx_ready");
    }
    firmware.call("router_process");
  }
  for (std::size_t i = 0; i < messages.size() && firmware.handled.size() < messages.size(); ++i)
    firmware.call("router_process");
  if (firmware.handled != messages) throw Error("the wrong messages were received");
  return per_packet(firmware.take(), packets);
}

void complete_all(CountedFirmware& firmware) {
  for (std::size_t before = SIZE_MAX; std::exchange(before, firmware.transfers) != before;)
    firmware.call("sysex_usb_in_complete");
}

enum class Host { kReadsAfterEach, kReadsWhenItMust };

template <typename Send>
double send(CountedFirmware& firmware, const Messages& messages, Host host, Send send_one) {
  firmware.reset();
  const ByteVector packets = on_cable_0(messages);
  for (const ByteVector& message : messages) {
    if (send_one(message) != 0) throw Error("a send failed");
    if (host == Host::kReadsAfterEach) complete_all(firmware);
  }
  if (host == Host::kReadsWhenItMust) complete_all(firmware);
  if (firmware.sent != packets) throw Error("the wrong packets were sent");
  return per_packet(firmware.take(), packets);
}

// Counted once, elsewhere; docs/figures.md names the commits.
struct Peers {
  const char* tinyusb;
  const char* teensy;
  const char* control_surface;
};

void score(Scorecard& card, std::string_view what, double figure, double budget, Peers peers) {
  card.at_most(what, figure, "instr/packet", budget);
  fmt::print("  TinyUSB {}, Teensy 4 {}, Control Surface {}\n", peers.tinyusb, peers.teensy,
             peers.control_surface);
}

void measure_receiving(Scorecard& card, CountedFirmware& firmware) {
  const Messages brief = sysex_messages(16, 8);
  const Messages lengthy = sysex_messages(1, 256);
  const Messages four = sysex_messages(4, 256);
  score(card, "receive 16 notes a transfer", receive(firmware, notes(), on_cable_0(notes())), 100,
        {"152", "107", "67"});
  score(card, "receive one note a transfer", receive(firmware, notes(), on_cable_0(notes()), 4),
        180, {"441", "186", "107"});
  score(card, "receive 8-byte SysEx, one a transfer",
        receive(firmware, brief, on_cable_0(brief), 12), 125, {"238", "152", "127"});
  card.at_most("  in full transfers", receive(firmware, brief, on_cable_0(brief)), "instr/packet",
               125);
  score(card, "receive 256-byte SysEx", receive(firmware, lengthy, on_cable_0(lengthy)), 32,
        {"155", "124", "101"});
  score(card, "  on four interleaved cables", receive(firmware, four, on_a_cable_each(four)), 90,
        {"152", "wrong output", "101"});
  for (const auto& [what, messages] :
       {std::pair{"16 notes", notes()}, {"8-byte SysEx", brief}, {"256-byte SysEx", lengthy}}) {
    Scorecard::note(fmt::format("receive {} by sysex_rx_process_packet", what),
                    receive(firmware, messages, on_cable_0(messages), 64, Driver::kByPacket),
                    "instr/packet");
  }
}

auto by(CountedFirmware& firmware, const char* function) {
  return [&firmware, function](const ByteVector& message) {
    return firmware.call(function, {0, firmware.place(message), message.size()});
  };
}

auto by_note_calls(CountedFirmware& firmware) {
  return [&firmware](const ByteVector& note) {
    return firmware.call(note[0] == 0x90 ? "usb_midi_send_note_on" : "usb_midi_send_note_off",
                         {0, 0, note[1], note[2]});
  };
}

// From one cable's endpoint to another's.
double forward(CountedFirmware& firmware, const Messages& messages) {
  firmware.reset();
  firmware.call("router_set_route", {0, ROUTER_NODE_APP, 0});
  firmware.call("router_set_route", {0, 0, 1});
  firmware.take();
  const ByteVector packets = on_cable_0(messages);
  firmware.call("sysex_rx_process_transfer", {firmware.place(packets), packets.size()});
  firmware.call("router_process");
  complete_all(firmware);
  if (firmware.sent != packets) throw Error("the wrong packets were forwarded");
  return per_packet(firmware.take(), packets);
}

void measure_sending(Scorecard& card, CountedFirmware& firmware) {
  using enum Host;
  const auto by_name = by_note_calls(firmware);
  const auto blocking = by(firmware, "usb_midi_send_sysex");
  const auto queueing = by(firmware, "usb_midi_send_message");
  const Messages brief = sysex_messages(8, 8);
  score(card, "send 16 notes", send(firmware, notes(), kReadsWhenItMust, by_name), 85,
        {"226", "63", "19"});
  card.at_most("  by usb_midi_send_message", send(firmware, notes(), kReadsWhenItMust, queueing),
               "instr/packet", 85);
  Scorecard::note("  with a transfer for each", send(firmware, notes(), kReadsAfterEach, by_name),
                  "instr/packet");
  score(card, "send 8-byte SysEx", send(firmware, brief, kReadsAfterEach, blocking), 70,
        {"326", "78", "53"});
  Scorecard::note("  in a burst, by usb_midi_send_message",
                  send(firmware, brief, kReadsWhenItMust, queueing), "instr/packet");
  Scorecard::note("  in a burst, each waiting for the one before",
                  send(firmware, brief, kReadsWhenItMust, blocking), "instr/packet");
  score(card, "send 256-byte SysEx",
        send(firmware, sysex_messages(1, 256), kReadsAfterEach, blocking), 27, {"224", "57", "22"});
}

}  // namespace

void measure_throughput(Scorecard& card, CountedFirmware& firmware) {
  measure_receiving(card, firmware);
  measure_sending(card, firmware);
  Scorecard::note("forward 16 notes by a route, in and out", forward(firmware, notes()),
                  "instr/packet");
}

void note_throughput(std::string_view build, CountedFirmware& firmware) {
  const Messages lengthy = sysex_messages(1, 256);
  const auto note = [&](std::string_view what, double figure) {
    Scorecard::note(fmt::format("at {}: {}", build, what), figure, "instr/packet");
  };
  note("receive 16 notes a transfer", receive(firmware, notes(), on_cable_0(notes())));
  note("receive 256-byte SysEx", receive(firmware, lengthy, on_cable_0(lengthy)));
  note("send 16 notes", send(firmware, notes(), Host::kReadsWhenItMust, by_note_calls(firmware)));
  note("send 256-byte SysEx",
       send(firmware, lengthy, Host::kReadsAfterEach, by(firmware, "usb_midi_send_sysex")));
}

}  // namespace sysexbench::bench
