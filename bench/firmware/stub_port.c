/* A port with a real lock and no endpoint. The benchmark reads and writes the variables. */
#include <sysex/sysex_port.h>

uint32_t bench_now;
const uint8_t* bench_transfer;
size_t bench_transfer_size;

uint32_t sysex_port_now_ms(void) { return bench_now; }
void sysex_port_resume_out(void) {}

/* The host reads at once. */
void sysex_port_wait_us(uint32_t microseconds) {
  (void)microseconds;
  sysex_usb_in_complete();
}

uint32_t sysex_port_lock(void) {
  uint32_t mask = 0;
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
