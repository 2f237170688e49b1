/* On the desktop, sysexbench::host is the USB driver. What is printed shows with --verbose. */
#include <stdio.h>

#include "board.h"

void board_start(void) {}

void board_set_lamp(uint8_t level) { printf("the lamp is at %d\n", level); }
