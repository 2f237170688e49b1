/* Test support: as much of TinyUSB's interface as the port uses. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CFG_TUD_MIDI 1
#define CFG_TUD_MIDI_RX_BUFSIZE 64

#define OPT_OS_NONE 1
#define OPT_OS_FREERTOS 2
#define OPT_OS_PICO 5
/* A call, so that one program can test them all. */
int stand_in_os(void);
#define CFG_TUSB_OS stand_in_os()

void tud_task_ext(uint32_t timeout_ms, bool in_isr);
bool tud_midi_mounted(void);
uint32_t tud_midi_available(void);
bool tud_midi_packet_read(uint8_t packet[4]);
bool tud_midi_packet_write(const uint8_t packet[4]);

/* The descriptors of USB-MIDI 1.0, in TinyUSB's pieces. Cables count from 1, and have four jacks.
 */
#define STAND_IN_WORD(value) (value) % 256, (value) / 256

#define TUD_MIDI_DESC_HEAD_LEN 34
#define TUD_MIDI_DESC_JACK_LEN 30
#define TUD_MIDI_DESC_EP_LEN(cables) (13 + (cables))
#define TUD_MIDI_JACKID_IN_EMB(cable) (4 * (cable)-3)
#define TUD_MIDI_JACKID_OUT_EMB(cable) (4 * (cable)-1)

/* clang-format off */
#define TUD_MIDI_DESC_HEAD(number, name, cables) \
  9, 0x04, (number), 0, 0, 1, 1, 0, (name),      \
  9, 0x24, 1, 0, 1, 9, 0, 1, (number) + 1,       \
  9, 0x04, (number) + 1, 0, 2, 1, 3, 0, 0,       \
  7, 0x24, 1, 0, 1, STAND_IN_WORD(33 + 32 * (cables))
#define TUD_MIDI_DESC_JACK(cable)                              \
  6, 0x24, 2, 1, 4 * (cable) - 3, 0,                           \
  6, 0x24, 2, 2, 4 * (cable) - 2, 0,                           \
  9, 0x24, 3, 1, 4 * (cable) - 1, 1, 4 * (cable) - 2, 1, 0,    \
  9, 0x24, 3, 2, 4 * (cable), 1, 4 * (cable) - 3, 1, 0
#define TUD_MIDI_DESC_EP(address, size, cables)         \
  9, 0x05, (address), 2, STAND_IN_WORD(size), 0, 0, 0,  \
  4 + (cables), 0x25, 1, (cables)
/* clang-format on */

#ifdef __cplusplus
}
#endif
