/* The least C99 firmware. That it links shows that the core needs nothing but its port. */
#include <sysex/sysex_engine.h>

uint32_t sysex_port_now_ms(void) { return 0; }
void sysex_port_wait_us(uint32_t microseconds) { (void)microseconds; }
uint32_t sysex_port_lock(void) { return 0; }
void sysex_port_unlock(uint32_t token) { (void)token; }
void sysex_port_resume_out(void) {}

void sysex_port_transmit(const uint8_t* data, size_t length) {
  SYSEX_ASSERT(length <= 64);
  (void)data;
}

int main(void) {
  sysex_engine_init();
  for (;;) {
    router_process();
    sysex_engine_periodic_task();
  }
}
