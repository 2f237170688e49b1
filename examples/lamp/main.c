/* A lamp on USB. F0 7D 4C <level> F7 dims it, and F0 7D 4D <old level> F7 answers. Every other
 * message goes back on its cable, which is what the suite and the fuzzer need. */
#include <string.h>
#include <sysex/sysex_engine.h>

#include "board.h"

static uint8_t lamp_level;

static bool is_dim_command(const router_msg_t* msg) {
  static const uint8_t header[] = {0xF0, 0x7D, 0x4C};
  return msg->type == ROUTER_MSG_SYSEX && msg->length == sizeof header + 2 &&
         memcmp(msg->data, header, sizeof header) == 0;
}

/* The command is offered again if its reply has to wait, so the level changes only afterwards. */
static int dim(uint8_t cable, uint8_t new_level) {
  const uint8_t reply[] = {0xF0, 0x7D, 0x4D, lamp_level, 0xF7};
  const int result = usb_midi_send_message(cable, reply, sizeof reply);
  if (result != SYSEX_ERROR_ENDPOINT_BUSY) board_set_lamp(lamp_level = new_level);
  return result;
}

static int answer(const router_msg_t* msg) {
  if (is_dim_command(msg)) return dim(msg->node, msg->data[3]);
  if (msg->type == ROUTER_MSG_SYSEX) return usb_midi_send_sysex(msg->node, msg->data, msg->length);
  return usb_midi_send_message(msg->node, msg->data, msg->length);
}

static bool on_message(const router_msg_t* msg) { return answer(msg) != SYSEX_ERROR_ENDPOINT_BUSY; }

int main(void) {
  sysex_engine_init();
  router_set_handler(ROUTER_NODE_APP, on_message, NULL);
  board_start();
  for (;;) {
    router_process();
    sysex_engine_periodic_task();
  }
}
