/* Time and the lock, from the HAL. Under an RTOS you may want to write these four yourself. */
#include <sysex/sysex_port.h>

#include "usbd_conf.h"

uint32_t sysex_port_now_ms(void) { return HAL_GetTick(); }

static void wait_on_systick(uint64_t cycles) {
  uint32_t before = SysTick->VAL;
  for (uint64_t passed = 0; passed < cycles;) {
    const uint32_t now = SysTick->VAL;
    passed += now <= before ? before - now : before + SysTick->LOAD + 1U - now;
    before = now;
  }
}

/* A round takes four cycles at least, and several times that in a debug build. */
static void wait_by_counting(uint64_t cycles) {
  for (uint64_t passed = 0; passed < cycles; passed += 4U) __NOP();
}

/* SysTick may be off where the HAL's time base is a timer. */
void sysex_port_wait_us(uint32_t microseconds) {
  const uint32_t counts_core_cycles = SysTick_CTRL_ENABLE_Msk | SysTick_CTRL_CLKSOURCE_Msk;
  const uint64_t cycles = (uint64_t)microseconds * ((SystemCoreClock + 999999U) / 1000000U);
  if ((SysTick->CTRL & counts_core_cycles) == counts_core_cycles) {
    wait_on_systick(cycles);
  } else {
    wait_by_counting(cycles);
  }
}

uint32_t sysex_port_lock(void) {
  const uint32_t mask = __get_PRIMASK();
  __disable_irq();
  return mask;
}

void sysex_port_unlock(uint32_t token) { __set_PRIMASK(token); }
