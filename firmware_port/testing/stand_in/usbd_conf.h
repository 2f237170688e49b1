/* Test support: what a CubeMX project's usbd_conf.h brings in from the HAL and CMSIS. */
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(readability-identifier-naming) */
typedef struct {
  uint32_t CTRL, LOAD, VAL;
} SysTick_Type;
/* A call, so that time can pass with each access. */
SysTick_Type* stand_in_systick(void);
#define SysTick stand_in_systick()
#define SysTick_CTRL_ENABLE_Msk 1U
#define SysTick_CTRL_CLKSOURCE_Msk 4U

#ifndef USB_OTG_FS
#define PCD_SNG_BUF 0U
typedef struct {
  uint16_t pmaadress;
} PCD_EPTypeDef;
typedef struct {
  PCD_EPTypeDef IN_ep[8], OUT_ep[8];
} PCD_HandleTypeDef;
void HAL_PCDEx_PMAConfig(PCD_HandleTypeDef*, uint16_t, uint16_t, uint32_t);
#endif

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
