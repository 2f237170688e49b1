/* Public. A USB-MIDI class for ST's USB Device Library; docs/cubemx.md walks through it. */
#ifndef USBD_SYSEX_H
#define USBD_SYSEX_H

#include <sysex/sysex_engine.h>

#include "usbd_ioreq.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Give it to USBD_RegisterClass(), after sysex_engine_init(). It uses endpoints 01 and 81 at full
 * speed, and has SYSEX_CABLES cables. */
extern USBD_ClassTypeDef USBD_SYSEX;

#ifdef __cplusplus
}
#endif

#endif
