/* Public. The engine over TinyUSB's MIDI class; docs/tinyusb.md walks through it. */
#ifndef SYSEX_TINYUSB_H
#define SYSEX_TINYUSB_H

#include <sysex/sysex_engine.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Moves packets between TinyUSB and the engine, and never waits. Call it after each tud_task(), in
 * the loop or task that calls router_process(). */
void sysex_tinyusb_task(void);

/* Call it from tud_mount_cb() if tud_task() also runs elsewhere, as in a task of its own. A whole
 * enumeration can then fall between two calls of sysex_tinyusb_task(). */
void sysex_tinyusb_on_mount(void);

/* You define this, beside sysex_port_now_ms(), sysex_port_lock() and sysex_port_unlock(). It lets
 * that much time pass, with interrupts enabled, and is asked for 50 at most. Under an RTOS it may
 * sleep until the next tick. */
void sysex_tinyusb_pause_us(uint32_t microseconds);

#ifdef __cplusplus
}
#endif

#endif
