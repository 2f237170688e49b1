/* Time and the lock, from the HAL. Under an RTOS you may want to write these four yourself. */
#include <sysex/sysex_port.h>

#include "usbd_conf.h"

uint32_t sysex_port_now_ms(void) { return HAL_GetTick(); }

/* By counting, as the HAL's time base need not be SysTick. A round takes four cycles at least. */
void sysex_port_wait_us(uint32_t microseconds) {
  const uint32_t rounds_per_microsecond = SystemCoreClock / 4000000U + 1U;
  for (; microseconds != 0; --microseconds) {
    for (uint32_t round = 0; round < rounds_per_microsecond; ++round) __NOP();
  }
}

uint32_t sysex_port_lock(void) {
  const uint32_t mask = __get_PRIMASK();
  __disable_irq();
  return mask;
}

void sysex_port_unlock(uint32_t token) { __set_PRIMASK(token); }
