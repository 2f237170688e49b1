/* Public. TinyUSB's MIDI descriptor for SYSEX_CABLES cables, where its own has one. */
#ifndef SYSEX_TINYUSB_DESCRIPTOR_H
#define SYSEX_TINYUSB_DESCRIPTOR_H

#include <sysex/sysex_config.h>

#include "tusb.h"

/* In place of TUD_MIDI_DESC_LEN. */
#define SYSEX_TINYUSB_DESC_LEN                                      \
  (TUD_MIDI_DESC_HEAD_LEN + SYSEX_CABLES * TUD_MIDI_DESC_JACK_LEN + \
   2 * TUD_MIDI_DESC_EP_LEN(SYSEX_CABLES))

/* In place of TUD_MIDI_DESCRIPTOR, with the same arguments. It takes two interface numbers.
 * SYSEX_CABLES has to be a bare number, without brackets or a suffix. */
#define SYSEX_TINYUSB_DESCRIPTOR(first_interface, name_index, out_endpoint, in_endpoint, size) \
  TUD_MIDI_DESC_HEAD(first_interface, name_index, SYSEX_CABLES),                               \
      SYSEX_TINYUSB_EACH(SYSEX_CABLES, TUD_MIDI_DESC_JACK),                                    \
      TUD_MIDI_DESC_EP(out_endpoint, size, SYSEX_CABLES),                                      \
      SYSEX_TINYUSB_EACH(SYSEX_CABLES, TUD_MIDI_JACKID_IN_EMB),                                \
      TUD_MIDI_DESC_EP(in_endpoint, size, SYSEX_CABLES),                                       \
      SYSEX_TINYUSB_EACH(SYSEX_CABLES, TUD_MIDI_JACKID_OUT_EMB)

/* Internal: item(1), item(2) and so on, up to item(count). */
#define SYSEX_TINYUSB_EACH(count, item) SYSEX_TINYUSB_UP_TO(count, item)
#define SYSEX_TINYUSB_UP_TO(count, item) SYSEX_TINYUSB_UP_TO_##count(item)
#define SYSEX_TINYUSB_UP_TO_1(item) item(1)
#define SYSEX_TINYUSB_UP_TO_2(item) SYSEX_TINYUSB_UP_TO_1(item), item(2)
#define SYSEX_TINYUSB_UP_TO_3(item) SYSEX_TINYUSB_UP_TO_2(item), item(3)
#define SYSEX_TINYUSB_UP_TO_4(item) SYSEX_TINYUSB_UP_TO_3(item), item(4)
#define SYSEX_TINYUSB_UP_TO_5(item) SYSEX_TINYUSB_UP_TO_4(item), item(5)
#define SYSEX_TINYUSB_UP_TO_6(item) SYSEX_TINYUSB_UP_TO_5(item), item(6)
#define SYSEX_TINYUSB_UP_TO_7(item) SYSEX_TINYUSB_UP_TO_6(item), item(7)
#define SYSEX_TINYUSB_UP_TO_8(item) SYSEX_TINYUSB_UP_TO_7(item), item(8)
#define SYSEX_TINYUSB_UP_TO_9(item) SYSEX_TINYUSB_UP_TO_8(item), item(9)
#define SYSEX_TINYUSB_UP_TO_10(item) SYSEX_TINYUSB_UP_TO_9(item), item(10)
#define SYSEX_TINYUSB_UP_TO_11(item) SYSEX_TINYUSB_UP_TO_10(item), item(11)
#define SYSEX_TINYUSB_UP_TO_12(item) SYSEX_TINYUSB_UP_TO_11(item), item(12)
#define SYSEX_TINYUSB_UP_TO_13(item) SYSEX_TINYUSB_UP_TO_12(item), item(13)
#define SYSEX_TINYUSB_UP_TO_14(item) SYSEX_TINYUSB_UP_TO_13(item), item(14)
#define SYSEX_TINYUSB_UP_TO_15(item) SYSEX_TINYUSB_UP_TO_14(item), item(15)
#define SYSEX_TINYUSB_UP_TO_16(item) SYSEX_TINYUSB_UP_TO_15(item), item(16)

#endif
