/* Public. The C API, valid C99: one static engine, under the names that MidiCore firmware uses. */
#ifndef SYSEX_ENGINE_H
#define SYSEX_ENGINE_H

#include <stdbool.h>
#include <stdint.h>

#include "sysex/sysex_config.h"
#include "sysex/sysex_port.h"
#include "sysex/sysex_router.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  SYSEX_OK = 0,
  SYSEX_ERROR_INVALID_CABLE = -1,
  SYSEX_ERROR_INVALID_DATA = -2,
  SYSEX_ERROR_NO_F0 = -3,
  SYSEX_ERROR_NO_F7 = -4,
  SYSEX_ERROR_OVERFLOW = -5,
  SYSEX_ERROR_TIMEOUT = -6,
  SYSEX_ERROR_ENDPOINT_BUSY = -7,
  SYSEX_ERROR_RESET = -8
} sysex_error_t;

/* Call it before any other function here, and before the USB interrupt is enabled. */
void sysex_engine_init(void);

/* Watches the timeouts. Call it from the main loop every 10 to 100 ms. */
void sysex_engine_periodic_task(void);

/* Both take a 4-byte packet of any CIN, and are safe in the USB interrupt. To lose nothing when
 * the main loop falls behind, arm the endpoint again only if sysex_rx_ready(). What is lost
 * otherwise is counted as SYSEX_LOSS_OVERRUN. */
void sysex_rx_process_packet(const uint8_t* packet);
void usb_midi_rx_packet(const uint8_t* packet);

/* Main loop only. Returns a sysex_error_t once `data` may be reused. If the message cannot begin
 * after three retries the result is SYSEX_ERROR_ENDPOINT_BUSY, and nothing was sent. */
int usb_midi_send_sysex(uint8_t cable, const uint8_t* data, uint16_t length);

/* The same for a piece of a SysEx of any length: F0 in front begins it, F7 behind ends it. After
 * an error, abort; that sends no F7. */
int usb_midi_send_sysex_chunk(uint8_t cable, const uint8_t* data, uint16_t length);
void usb_midi_abort_sysex(uint8_t cable);

/* These queue a copy and never wait, so they are safe in interrupts. Channels count from 0. */
int usb_midi_send_message(uint8_t cable, const uint8_t* data, uint16_t length);
int usb_midi_send_note_on(uint8_t cable, uint8_t channel, uint8_t note, uint8_t velocity);
int usb_midi_send_note_off(uint8_t cable, uint8_t channel, uint8_t note, uint8_t velocity);
int usb_midi_send_poly_pressure(uint8_t cable, uint8_t channel, uint8_t note, uint8_t pressure);
int usb_midi_send_control_change(uint8_t cable, uint8_t channel, uint8_t control, uint8_t value);
int usb_midi_send_program_change(uint8_t cable, uint8_t channel, uint8_t program);
int usb_midi_send_channel_pressure(uint8_t cable, uint8_t channel, uint8_t pressure);
int usb_midi_send_pitch_bend(uint8_t cable, uint8_t channel, uint16_t value); /* centre 8192 */
int usb_midi_send_real_time(uint8_t cable, uint8_t status);

/* The wait between the retries of usb_midi_send_sysex(): 1000 at first, which is one USB frame. */
void sysex_set_retry_interval_us(uint32_t microseconds);

/* For slow hosts, and for hosts with a fixed SysEx buffer. 0 means no limit, as at first. */
void sysex_set_transmit_limits(uint32_t bytes_per_second, uint32_t max_sysex);

/* Counts of SysEx; `rx_errors` are those dropped for any cause but timeout. Any may be NULL. */
void sysex_get_stats(uint32_t* rx_count, uint32_t* rx_errors, uint32_t* rx_timeouts,
                     uint32_t* tx_count);

/* Sends that were refused, and SysEx that were accepted and then given up. */
uint32_t sysex_get_tx_errors(void);

/* Messages that the router had no room for, gave up on, or could not send on to USB. */
uint32_t router_get_refused(void);

/* Every way in which a message can be lost without an error for a caller. */
typedef enum {
  SYSEX_LOSS_OVERRUN,       /* no room: from a wire, or from a driver that did not wait */
  SYSEX_LOSS_BROKEN,        /* a SysEx that began well, and was dropped for any cause */
  SYSEX_LOSS_UNROUTED,      /* no handler was connected to its source */
  SYSEX_LOSS_NOT_TAKEN,     /* a handler kept refusing it */
  SYSEX_LOSS_NOT_FORWARDED, /* it was routed to a USB cable that could not take it */
  SYSEX_LOSS_NOT_READ,      /* it was accepted for a host that then did not read, or was reset */
  /* These two count packets, not messages. */
  SYSEX_LOSS_OVERRUN_PACKETS,
  SYSEX_LOSS_MALFORMED
} sysex_loss_t;

/* Since sysex_engine_init(). The count may wrap. */
uint32_t sysex_get_losses(sysex_loss_t kind);

#ifdef __cplusplus
}
#endif

#endif
