/* Test support: what a CubeMX project's usbd_conf.h brings in from the HAL and CMSIS. */
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(readability-identifier-naming) */
extern uint32_t SystemCoreClock;
uint32_t HAL_GetTick(void);
uint32_t __get_PRIMASK(void);
void __set_PRIMASK(uint32_t mask);
void __disable_irq(void);
void __NOP(void);
/* NOLINTEND(readability-identifier-naming) */

#ifdef __cplusplus
}
#endif
