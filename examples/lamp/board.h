/* All that main.c needs of the hardware. Each board has a file that defines it. */
#ifndef LAMP_BOARD_H
#define LAMP_BOARD_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Starts the lamp and USB, after sysex_engine_init(). */
void board_start(void);

/* From 0 to 127. */
void board_set_lamp(uint8_t level);

#ifdef __cplusplus
}
#endif

#endif
