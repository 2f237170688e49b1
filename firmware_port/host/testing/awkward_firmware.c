/* Test support: firmware with the habits that a simple adapter cannot bear. It starts slowly,
 * prints, sleeps, and has the commands F0 7D <command> F7 below. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sysex/sysex_engine.h>

enum { kDump = 1, kClock, kAbort, kWaitUnderLock };

static bool on_message(const router_msg_t* msg) {
  static uint8_t reply[5000] = {0xF0, 0x7D};
  if (msg->length != 4) return true;
  printf("command %d\n", msg->data[2]);
  uint16_t length = sizeof reply;
  memset(reply + 2, 0x55, sizeof reply - 2);
  if (msg->data[2] == kAbort) abort();
  if (msg->data[2] == kWaitUnderLock) (void)sysex_port_lock();
  if (msg->data[2] == kClock) {
    const uint32_t seconds = sysex_port_now_ms() / 1000;
    for (unsigned i = 0; i < 4; ++i) reply[2 + i] = seconds >> (7 * i) & 0x7FU;
    length = 7;
  }
  reply[length - 1] = 0xF7;
  return usb_midi_send_sysex(msg->node, reply, length) != SYSEX_ERROR_ENDPOINT_BUSY;
}

int main(void) {
  puts("starting");
  while (sysex_port_now_ms() < 2000) continue;
  sysex_engine_init();
  sysex_port_wait_us(1000000);
  usb_midi_send_note_on(0, 0, 60, 100);
  router_set_handler(ROUTER_NODE_APP, on_message, NULL);
  for (;;) {
    router_process();
    sysex_engine_periodic_task();
    sysex_port_wait_us(300);
  }
}
