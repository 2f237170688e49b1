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

/* ST's composite builder knows no MIDI, and would leave the class out in silence. Only a use of the
 * class is refused, and only with a library that has the builder. */
#if defined(USE_USBD_COMPOSITE) && defined(USBD_MAX_SUPPORTED_CLASS) && \
    !defined(USBD_SYSEX_OWN_COMPOSITE_BUILDER)
/* clang-format off */
#define USBD_SYSEX _Pragma("GCC error \"USBD_SYSEX cannot join ST's composite builder: undefine USE_USBD_COMPOSITE, or see docs/cubemx.md\"") USBD_SYSEX
/* clang-format on */
#endif

#ifdef __cplusplus
}
#endif

#endif
