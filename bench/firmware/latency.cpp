#include "bench/firmware/measures.hpp"
#include "conformance/packing.hpp"
#include "conformance/run/difference.hpp"
#include "conformance/testing/exhaustive.hpp"
#include "sim/base/random.hpp"
#include "sysex/sysex_engine.h"
#include "sysex/testing/text.hpp"

namespace sysexbench::bench {
namespace {

using conformance::pack;
using sysex::testing::hex;
using sysex::testing::sysex_of;

constexpr std::uint8_t kClaimedMaker = 0x7E;

struct Worst {
  double cycles = 0;
  std::string input;

  template <typename Describe>
  void offer(double figure, Describe describe) {
    if (figure > cycles) *this = {figure, describe()};
  }
};

ByteVector sysex_by(std::uint8_t maker, std::size_t size) {
  ByteVector message = sysex_of(size);
  if (size > 2) message[1] = maker;
  return message;
}

std::vector<ByteVector> every_kind_of_packet() {
  std::vector<ByteVector> all;
  for (const auto& packet : testing::packets_over_classes(testing::Breadth::kFull))
    conformance::wire::put_packet(all.emplace_back(), packet);
  return all;
}

// The input that puts a cable into each kind of state. The last two fill the queue and the backlog.
std::vector<ByteVector> ways_to_every_state() {
  std::vector<ByteVector> ways{
      {}, hex("0F 90 00 00 / 0F 3C 00 00"), hex("04 01 02 03"), hex("04 F0 01 02 / 0F 90 00 00")};
  for (const std::size_t size : {3U, 254U, 255U, 256U, 260U, 512U}) {
    for (const std::uint8_t maker : ByteVector{0x7D, kClaimedMaker})
      ways.push_back(pack(0, Bytes(sysex_by(maker, 600)).first(size)));
  }
  for (const std::size_t notes : {200U, 2000U})
    ways.push_back(conformance::concatenate(std::vector(notes, hex("09 90 3C 64"))));
  return ways;
}

// Every kind of packet, alone and as a transfer of 16, in every kind of state.
void try_every_packet(CountedFirmware& firmware, Worst& call, Worst& mask) {
  const std::vector<ByteVector> packets = every_kind_of_packet();
  for (const ByteVector& way : ways_to_every_state()) {
    for (const bool has_main_loop_run : {false, true}) {
      firmware.reset();
      for (std::size_t at = 0; at < way.size(); at += 4)
        firmware.call("sysex_rx_process_packet", {firmware.place(Bytes(way).subspan(at, 4))});
      if (has_main_loop_run) firmware.call("router_process");
      const ByteVector memory = firmware.save();
      for (const std::uint32_t now : {0U, 5000U}) {
        for (const ByteVector& packet : packets) {
          const auto describe = [&] {
            return fmt::format("{} after {} packets{}", conformance::packets_text(packet),
                               way.size() / 4, now != 0 ? " and a timeout" : "");
          };
          firmware.restore(memory);
          firmware.set("bench_now", now);
          firmware.call("sysex_rx_process_packet", {firmware.place(packet)});
          call.offer(firmware.take().cycles, describe);
          if (!has_main_loop_run) continue;
          firmware.call("sysex_rx_ready");
          mask.offer(firmware.take().longest_mask, describe);
          const ByteVector transfer = conformance::concatenate(std::vector(16, packet));
          firmware.restore(memory);
          firmware.set("bench_now", now);
          firmware.call("sysex_rx_process_transfer", {firmware.place(transfer), transfer.size()});
          mask.offer(firmware.take().longest_mask, [&] { return "16 times " + describe(); });
        }
      }
    }
  }
}

// Seeded calls of the whole API in any order, in bursts, so that queues fill and run dry.
class Storm {
 public:
  Storm(CountedFirmware& firmware, std::uint64_t seed, Worst& call, Worst& mask)
      : firmware_(firmware), random_(seed), call_(call), mask_(mask) {
    firmware.reset();
    run("router_byte_input_init", {kDin, ROUTER_NODE_USER0});
  }

  void burst() {
    const std::size_t kind = below(16);
    const std::size_t size = std::array{2U, 8U, 47U, 96U, 200U, 256U, 600U}[below(7)];
    for (std::size_t left = below(3) == 0 ? 1 + below(below(2) == 0 ? 16 : 40) : 1; left != 0;
         --left)
      act(kind, size);
  }

 private:
  static constexpr std::uint32_t kDin = CountedFirmware::kFreeRam + 0x1000;

  void act(std::size_t kind, std::size_t size) {
    const std::size_t cable = below(SYSEX_CABLES);
    const ByteVector sysex = sysex_by(below(2) == 0 ? kClaimedMaker : 0x7D, size);
    switch (kind) {
      case 0: return from_host(pack(cable, sysex));
      case 1: return from_host(pack(cable, Bytes(sysex).first(size - 1)));
      case 2: return from_host(any_transfer());
      case 3: return with_bytes("usb_midi_send_message", cable, sysex);
      case 4:
        if (size < 50) with_bytes("usb_midi_send_message", cable, hex("F0 F7"));
        return with_bytes("usb_midi_send_message", cable, hex("F8"));
      case 5: return run("usb_midi_send_note_on", {cable, 0, 60, 100});
      case 6: return with_bytes("usb_midi_send_sysex", cable, sysex);
      case 7: return with_bytes("usb_midi_send_sysex_chunk", cable, head_of(sysex, 1 + below(50)));
      case 8: return run("sysex_usb_in_complete");
      case 9: return route(sysex);
      case 10: return from_din(below(2) == 0 ? sysex : any_transfer());
      case 11: return run("router_set_route", {below(7), below(7), below(2)});
      case 12: return pass_time();
      case 13: return read_counters();
      case 14: return run(below(8) == 0 ? "sysex_usb_reset" : "usb_midi_abort_sysex", {cable});
      default:
        firmware_.set("bench_is_taking", below(4) != 0 ? 1 : 0);
        return run("router_process");
    }
  }

  ByteVector any_transfer() {
    ByteVector transfer;
    for (int i = 0; i < 16; ++i) append(transfer, packets_[below(packets_.size())]);
    return transfer;
  }

  void from_host(Bytes packets) {
    const std::size_t step = below(2) == 0 ? sysex::kPacketSize : sysex::kTransferSize;
    for (; !packets.empty(); packets = packets.subspan(head_of(packets, step).size())) {
      const Bytes some = head_of(packets, step);
      run(step == sysex::kPacketSize ? kPacketEntry : "sysex_rx_process_transfer",
          {firmware_.place(some), some.size()});
    }
    if (below(2) == 0) run("sysex_rx_ready");
  }

  void from_din(Bytes bytes) {
    for (const std::uint8_t byte : bytes) run("router_byte_input_receive", {kDin, byte});
  }

  void route(Bytes sysex) {
    ByteVector memory{ROUTER_MSG_SYSEX, ROUTER_NODE_APP};  // a router_msg_t, and then its data
    for (const std::size_t half : {sysex.size(), std::size_t{0x8008}, std::size_t{0x2000}})
      append(memory,
             ByteVector{static_cast<std::uint8_t>(half), static_cast<std::uint8_t>(half >> 8U)});
    static_assert(CountedFirmware::kFreeRam == 0x20008000);
    append(memory, sysex);
    run("router_send", {firmware_.place(memory)});
  }

  void pass_time() {
    firmware_.set("bench_now",
                  firmware_.get("bench_now") + std::array{1U, 2000U, 60'000U}[below(3)]);
    run("sysex_engine_periodic_task");
    run("router_byte_input_poll", {kDin});
  }

  void read_counters() {
    run("sysex_get_stats", {0, 0, 0, 0});
    run("sysex_get_tx_errors");
    run("router_get_refused");
    run("sysex_get_losses", {below(8)});
  }

  void with_bytes(const char* function, std::size_t cable, Bytes bytes) {
    // The stub's clock stands still in a wait, so a rate limit would keep a blocking send for ever.
    const bool is_limited = std::string_view(function) == "usb_midi_send_message" && below(4) == 0;
    if (is_limited) run("sysex_set_transmit_limits", {100'000, 0});
    run(function, {cable, firmware_.place(bytes), bytes.size()});
    if (!is_limited) return;
    run("sysex_usb_in_complete");
    run("sysex_set_transmit_limits", {0, 0});
  }

  void run(std::string_view function, std::initializer_list<std::size_t> arguments = {}) {
    firmware_.call(function, arguments);
    const Work work = firmware_.take();
    const auto describe = [&] { return fmt::format("in {}, among random calls", function); };
    mask_.offer(work.longest_mask, describe);
    if (function == kPacketEntry) call_.offer(work.cycles, describe);
  }

  std::size_t below(std::size_t limit) { return random_.below(limit); }

  static constexpr std::string_view kPacketEntry = "sysex_rx_process_packet";
  CountedFirmware& firmware_;
  Random random_;
  Worst& call_;
  Worst& mask_;
  std::vector<ByteVector> packets_ = every_kind_of_packet();
};

double reset_with_all_under_way(CountedFirmware& firmware) {
  firmware.reset();
  for (std::size_t cable = 0; cable < SYSEX_CABLES; ++cable) {
    const ByteVector packets = pack(cable, Bytes(sysex_by(kClaimedMaker, 400)).first(300));
    for (std::size_t at = 0; at < packets.size(); at += sysex::kPacketSize) {
      firmware.call("sysex_rx_process_transfer",
                    {firmware.place(Bytes(packets).subspan(at, 4)), 4});
      firmware.call("router_process");
    }
    for (int i = 0; i < 33; ++i) firmware.call("usb_midi_send_note_on", {cable, 0, 60, 100});
  }
  firmware.take();
  firmware.call("sysex_usb_reset");
  return firmware.take().longest_mask;
}

double periodic_task_with_timeouts(CountedFirmware& firmware) {
  firmware.reset();
  const ByteVector starts = hex("04 F0 01 02 / 14 F0 01 02 / 24 F0 01 02 / 34 F0 01 02");
  firmware.call("sysex_rx_process_transfer", {firmware.place(starts), starts.size()});
  firmware.set("bench_now", 5000);
  firmware.take();
  firmware.call("sysex_engine_periodic_task");
  return firmware.take().cycles;
}

std::pair<Worst, Worst> worst_call_and_mask(CountedFirmware& firmware) {
  Worst call;
  Worst mask;
  try_every_packet(firmware, call, mask);
  mask.offer(reset_with_all_under_way(firmware),
             [] { return "a bus reset with every cable busy"; });
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    Storm storm(firmware, seed, call, mask);
    for (int i = 0; i < 250; ++i) storm.burst();
  }
  return {call, mask};
}

}  // namespace

void note_latency(std::string_view build, CountedFirmware& firmware) {
  const auto [call, mask] = worst_call_and_mask(firmware);
  Scorecard::note(fmt::format("at {}: longest call of sysex_rx_process_packet", build), call.cycles,
                  "cycles*");
  Scorecard::note(fmt::format("at {}: longest time with interrupts masked", build), mask.cycles,
                  "cycles*");
  fmt::print("  {}\n", mask.input);
}

void measure_latency(Scorecard& card, CountedFirmware& firmware) {
  const auto [call, mask] = worst_call_and_mask(firmware);
  card.at_most("longest call of sysex_rx_process_packet", call.cycles, "cycles*", 200);
  fmt::print("  {}\n", call.input);
  card.at_most("longest time with interrupts masked", mask.cycles, "cycles*", 1200);
  fmt::print("  {}\n", mask.input);
  Scorecard::note("periodic task, with all four cables timing out",
                  periodic_task_with_timeouts(firmware), "cycles*");
}

}  // namespace sysexbench::bench
