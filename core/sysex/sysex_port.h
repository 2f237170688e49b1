/* Public. The hardware under the C API: your USB driver defines the first group of functions and
 * calls the second. */
#ifndef SYSEX_PORT_H
#define SYSEX_PORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A free-running millisecond count. It may wrap. */
uint32_t sysex_port_now_ms(void);

/* Waits with interrupts enabled. Only usb_midi_send_sysex() calls it. */
void sysex_port_wait_us(uint32_t microseconds);

/* Keeps out every interrupt that calls the engine. Locks nest: unlock gets what lock returned. */
uint32_t sysex_port_lock(void);
void sysex_port_unlock(uint32_t token);

/* Starts an IN transfer of 0 to 64 bytes, or does nothing while the device is not configured. The
 * bytes stay untouched until sysex_usb_in_complete(), which must not be called from in here. */
void sysex_port_transmit(const uint8_t* data, size_t length);

/* Arms the OUT endpoint that was left unarmed. */
void sysex_port_resume_out(void);

/* Takes an OUT transfer. Returns true if the endpoint may be armed again; otherwise leave it
 * unarmed until sysex_port_resume_out(). */
bool sysex_rx_process_transfer(const uint8_t* data, size_t length);

/* The same answer, for a driver that calls sysex_rx_process_packet() for each packet. */
bool sysex_rx_ready(void);

void sysex_usb_in_complete(void);

/* Call on a bus reset, and when the host sets or clears the configuration. */
void sysex_usb_reset(void);

#ifdef __cplusplus
}
#endif

#endif
