// The engine's budgets on a Cortex-M4, and what the image takes. Every count repeats exactly.
#include "bench/firmware/counted_firmware.hpp"
#include "bench/measure.hpp"
#include "conformance/packing.hpp"
#include "conformance/run/difference.hpp"
#include "conformance/testing/exhaustive.hpp"
#include "conformance/testing/rig.hpp"
#include "sim/emu/emulated_board.hpp"
#include "sysex/testing/text.hpp"

namespace sysexbench::bench {
namespace {

using conformance::pack;
using sysex::testing::hex;
using sysex::testing::sysex_of;

double per_packet(Work work, Bytes packets) {
  return work.instructions * sysex::kPacketSize / static_cast<double>(packets.size());
}

struct Reception {
  Work all;      // from the endpoint's buffer to the router's queue
  Work copying;  // the router's share of that
  Work handling;
};

Reception receive(CountedFirmware& firmware, Bytes packets, Bytes last_message) {
  firmware.reset();
  Reception total;
  for (; !packets.empty(); packets = packets.subspan(head_of(packets, 64).size())) {
    const Bytes transfer = head_of(packets, 64);
    firmware.call("sysex_rx_process_transfer", {firmware.place(transfer), transfer.size()});
    const CountedFirmware::Counts counts = firmware.take();
    total.all += counts.all();
    total.copying += counts.router;
    firmware.call("router_process");
    total.handling += firmware.take().all();
  }
  // What had no room in the queue is taken in from the main loop.
  for (int round = 0; round < 4; ++round) firmware.call("router_process");
  if (firmware.bytes_at("bench_message") != to_vector(last_message))
    throw Error("the wrong message was received");
  return total;
}

// Lets the host read all that has been begun, which has to be these packets in some order.
Work read_output(CountedFirmware& firmware, Bytes expected, bool is_in_order) {
  ByteVector sent;
  while (firmware.get("bench_transfer") != 0) {
    append(sent, firmware.bytes_at("bench_transfer"));
    firmware.set("bench_transfer", 0);
    firmware.call("sysex_usb_in_complete");
  }
  const auto is_right =
      is_in_order ? std::equal(sent.begin(), sent.end(), expected.begin(), expected.end())
                  : std::is_permutation(sent.begin(), sent.end(), expected.begin(), expected.end());
  if (!is_right) throw Error("the wrong packets were sent");
  return firmware.take().all();
}

void measure_streams(Scorecard& card, CountedFirmware& firmware) {
  const ByteVector message = sysex_of(256);
  const ByteVector packets = pack(0, message);
  const Reception one = receive(firmware, packets, message);
  card.at_most("receive 256 bytes, the router's copy included", per_packet(one.all, packets),
               "instr/packet", 22);
  Scorecard::note("  of that, the router's copy", per_packet(one.copying, packets), "instr/packet");
  Scorecard::note("  then the main loop, up to the handler", per_packet(one.handling, packets),
                  "instr/packet");
  fmt::print("  peers: Teensy 4 89.0, Control Surface 93.9, TinyUSB 210.1\n");

  firmware.reset();
  firmware.call("bench_begin_send", {0, firmware.place(message), message.size()});
  card.at_most("check and transmit 256 bytes",
               per_packet(read_output(firmware, packets, true), packets), "instr/packet", 16);
  fmt::print("  peers, which check nothing: Teensy 4 18.6, Control Surface 20.4, TinyUSB 257.8\n");

  std::vector<ByteVector> cables;
  for (std::size_t cable = 0; cable < 4; ++cable) cables.push_back(pack(cable, message));
  const ByteVector mixed = conformance::interleave(cables);
  Scorecard::note("receive on four interleaved cables",
                  per_packet(receive(firmware, mixed, message).all, mixed), "instr/packet");
  firmware.reset();
  for (std::size_t cable = 0; cable < 4; ++cable)
    firmware.call("bench_begin_send", {cable, firmware.place(message), message.size()});
  Scorecard::note("transmit on four cables at once",
                  per_packet(read_output(firmware, mixed, false), mixed), "instr/packet");

  const ByteVector note = hex("90 3C 64");
  const ByteVector notes = conformance::concatenate(std::vector<ByteVector>(16, pack(0, note)));
  Scorecard::note("receive 16 notes, queued for the main loop",
                  per_packet(receive(firmware, notes, note).all, notes), "instr/packet");
  firmware.reset();
  for (int i = 0; i < 16; ++i)
    firmware.call("usb_midi_send_message", {0, firmware.place(note), note.size()});
  Scorecard::note("check and transmit 16 notes",
                  per_packet(read_output(firmware, notes, true), notes), "instr/packet");

  firmware.reset();
  if (firmware.call("usb_midi_send_sysex", {0, firmware.place(message), message.size()}) != 0)
    throw Error("the send failed");
  card.at_most("usb_midi_send_sysex, 256 bytes", firmware.take().all().cycles, "cycles*", 12'000);
}

// Every kind of packet, on a cable in every kind of state.
void measure_worst_packet(Scorecard& card, CountedFirmware& firmware) {
  std::vector<ByteVector> states{
      {}, hex("0F 90 00 00 / 0F 3C 00 00"), hex("04 01 02 03"), hex("04 F0 01 02 / 0F 90 00 00")};
  for (const std::size_t size : {3U, 254U, 255U, 256U, 260U, 512U}) {
    for (const std::uint8_t maker : ByteVector{0x7D, 0x7E}) {  // the second is streamed
      ByteVector message = sysex_of(600);
      message[1] = maker;
      states.push_back(pack(0, Bytes(message).first(size)));
    }
  }
  firmware.reset();
  firmware.call("sysex_rx_process_packet", {firmware.place(hex("04 F0 01 02"))});
  firmware.take();
  firmware.call("sysex_rx_process_packet", {firmware.place(hex("04 03 04 05"))});
  Scorecard::note("a continuation through sysex_rx_process_packet", firmware.take().engine.cycles,
                  "cycles*");

  CountedFirmware::Counts worst;
  std::string worst_input;
  Work copying;
  double worst_sound = 0;
  for (const ByteVector& state : states) {
    firmware.reset();
    for (std::size_t at = 0; at < state.size(); at += 4) {
      firmware.call("sysex_rx_process_packet", {firmware.place(Bytes(state).subspan(at, 4))});
    }
    firmware.call("router_process");
    const std::uint32_t findings_before = firmware.call("bench_findings");
    const ByteVector memory = firmware.save();
    for (const std::uint32_t now : {0U, 5000U}) {
      for (const conformance::wire::EventPacket& packet :
           testing::packets_over_classes(testing::Breadth::kFull)) {
        ByteVector bytes;
        conformance::wire::put_packet(bytes, packet);
        firmware.restore(memory);
        firmware.set("bench_now", now);
        firmware.call("sysex_rx_process_packet", {firmware.place(bytes)});
        const CountedFirmware::Counts counts = firmware.take();
        if (counts.router.cycles > copying.cycles) copying = counts.router;
        if (now == 0 && firmware.call("bench_findings") == findings_before)
          worst_sound = std::max(worst_sound, counts.engine.cycles);
        if (counts.engine.cycles <= worst.engine.cycles) continue;
        worst = counts;
        worst_input = fmt::format("{} after {} packets{}", conformance::packets_text(bytes),
                                  state.size() / 4, now != 0 ? " and a timeout" : "");
      }
    }
  }
  card.known_to_exceed("worst packet through sysex_rx_process_packet", worst.engine.cycles,
                       "cycles*", 200, 540);
  fmt::print("  it is {}\n", worst_input);
  Scorecard::note("  worst that has no finding", worst_sound, "cycles*");
  Scorecard::note("  apart: the router and the handlers' claims, at worst", copying.cycles,
                  "cycles*");
}

void measure_periodic_task(Scorecard& card, CountedFirmware& firmware) {
  firmware.reset();
  const ByteVector starts = hex("04 F0 01 02 / 14 F0 01 02 / 24 F0 01 02 / 34 F0 01 02");
  firmware.call("sysex_rx_process_transfer", {firmware.place(starts), starts.size()});
  firmware.set("bench_now", 5000);
  firmware.take();
  firmware.call("sysex_engine_periodic_task");
  card.at_most("periodic task, with all four cables timing out", firmware.take().all().cycles,
               "cycles*", 400);
}

// All code in the namespace, but for what joins the three to a port and to the C API.
double flash_of_the_three_parts(const emu::ElfImage& image) {
  std::map<std::uint32_t, std::uint32_t> sizes;
  for (const auto& entry : image.symbols) {
    const std::string& name = entry.second.name;
    const bool is_glue = name.starts_with("sysex::Engine::") ||
                         name.starts_with("sysex::UsbForwarder::") ||
                         name.starts_with("sysex::detail::CHandler::");
    // The receiver's fast path is compiled into the C function that calls it.
    const bool is_part =
        name.starts_with("sysex::") || name.starts_with("sysex_rx_process_transfer");
    if (is_part && !is_glue && entry.first < emu::Chip::kRamBase)
      sizes[entry.first] = entry.second.size;
  }
  double total = 0;
  for (const auto& entry : sizes) total += entry.second;
  return total;
}

void measure_sizes(Scorecard& card, CountedFirmware& firmware) {
  card.at_most("receiver RAM, counters aside", firmware.get("bench_sizes", 2), "bytes", 1100);
  card.at_most("  one cable", firmware.get("bench_sizes", 1), "bytes", 300);
  card.at_most("receiver, transmitter and router: RAM", firmware.get("bench_sizes", 0), "bytes",
               3072);
  card.at_most("  flash", flash_of_the_three_parts(firmware.image), "bytes", 6144);
  Scorecard::note("  with locking, forwarding, the C API, memcpy and the stub",
                  static_cast<double>(firmware.image.flash_bytes()), "bytes");

  const emu::ElfImage image = emu::ElfImage::read(SYSEXBENCH_IMAGES "/stm32f4-discovery.elf");
  Scorecard::note("the Discovery image: flash", static_cast<double>(image.flash_bytes()), "bytes");
  Scorecard::note("  RAM, with 4,096 set aside for the stack", image.ram_bytes, "bytes");
  auto owned = std::make_unique<emu::EmulatedBoard>(image);
  emu::EmulatedBoard& board = *owned;
  board.reset();
  const testing::Rig rig(std::make_unique<VirtualBus>(std::move(owned)));
  const std::vector<conformance::Case> cases = select_cases(
      testing::shipped_cases(), {"protocol", "flow", "tx", "rx/malformed", "rx/reset"});
  if (!rig.run(cases).is_green()) throw Error("the image fails the suite");
  card.at_most("  deepest stack seen in the suite", board.machine().chip.deepest_stack(), "bytes",
               2048);
}

void measure_firmware(Scorecard& card) {
  CountedFirmware firmware(SYSEXBENCH_IMAGES "/testing/budgets.elf");
  measure_streams(card, firmware);
  measure_worst_packet(card, firmware);
  measure_periodic_task(card, firmware);
  measure_sizes(card, firmware);
  fmt::print("* estimated from the Cortex-M4's documented timings, with no wait states\n");
}

}  // namespace
}  // namespace sysexbench::bench

int main() { return sysexbench::bench::run_benchmark(sysexbench::bench::measure_firmware); }
