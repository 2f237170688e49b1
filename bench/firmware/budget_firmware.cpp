// The engine with a stub for an endpoint, for firmware_bench.cpp to call into and count. Nothing
// else is linked, so this image's size is also the engine's.
#include <array>
#include <cstdint>

#include "sysex/sysex_engine.hpp"

extern "C" {

// Read and written by the benchmark.
[[gnu::used]] std::uint32_t bench_now;
[[gnu::used]] const std::uint8_t* bench_transfer;
[[gnu::used]] std::size_t bench_transfer_size;
[[gnu::used]] const std::uint8_t* bench_message;
[[gnu::used]] std::size_t bench_message_size;

uint32_t sysex_port_now_ms() { return bench_now; }
void sysex_port_resume_out() {}

// The host reads at once.
void sysex_port_wait_us(uint32_t /*microseconds*/) { sysex_usb_in_complete(); }

uint32_t sysex_port_lock() {
  std::uint32_t mask = 0;
  __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(mask) : : "memory");
  return mask;
}

void sysex_port_unlock(uint32_t token) {
  __asm__ volatile("msr primask, %0" : : "r"(token) : "memory");
}

void sysex_port_transmit(const uint8_t* data, size_t length) {
  bench_transfer = data;
  bench_transfer_size = length;
}

bool bench_handle(const router_msg_t* message) {
  bench_message = message->data;
  bench_message_size = message->length;
  return true;
}

bool bench_claim(uint8_t /*node*/, const uint8_t* head, uint16_t /*length*/) {
  return head[1] == 0x7E;
}

void on_reset() {
  sysex_engine_init();
  router_set_handler(ROUTER_NODE_APP, bench_handle, bench_claim);
}

int bench_begin_send(std::uint8_t cable, const std::uint8_t* data, std::size_t length) {
  return static_cast<int>(
      sysex::linked_engine().send(sysex::Cable{cable}, sysex::Outgoing::borrow({data, length})));
}

std::uint32_t bench_findings() {
  std::uint32_t total = 0;
  for (const sysex::RxCable& cable : sysex::linked_engine().receiver().cables()) {
    for (const std::uint32_t count : cable.counters().findings) total += count;
  }
  return total;
}

struct BenchSizes {
  std::uint32_t engine = sizeof(sysex::LinkedEngine);
  std::uint32_t cable = sizeof(sysex::RxCable) - sizeof(sysex::RxCounters) + SYSEX_MAX_SIZE;
  // The receiver's own two counters aside.
  std::uint32_t receiver =
      SYSEX_CABLES * cable + sizeof(sysex::Receiver<sysex::RouterFeed>) - 2 * sizeof(std::uint32_t);
};
extern const BenchSizes bench_sizes;
const BenchSizes bench_sizes;

}  // extern "C"

// In the place of a vector table, which the linker keeps with all that it names.
[[gnu::used, gnu::section(".vectors")]] static const std::array<const void*, 13> kEntries{
    &bench_sizes,
    reinterpret_cast<const void*>(on_reset),
    reinterpret_cast<const void*>(bench_begin_send),
    reinterpret_cast<const void*>(bench_findings),
    reinterpret_cast<const void*>(sysex_rx_process_transfer),
    reinterpret_cast<const void*>(sysex_rx_process_packet),
    reinterpret_cast<const void*>(sysex_usb_in_complete),
    reinterpret_cast<const void*>(sysex_usb_reset),
    reinterpret_cast<const void*>(sysex_engine_periodic_task),
    reinterpret_cast<const void*>(usb_midi_send_sysex),
    reinterpret_cast<const void*>(usb_midi_send_message),
    reinterpret_cast<const void*>(router_process),
    reinterpret_cast<const void*>(router_send),
};
