/* The least firmware that echoes. With the stub port, its size is what the engine costs. */
#include <sysex/sysex_engine.h>

static bool echo(const router_msg_t* msg) {
  const int result = msg->type == ROUTER_MSG_SYSEX
                         ? usb_midi_send_sysex(msg->node, msg->data, msg->length)
                         : usb_midi_send_message(msg->node, msg->data, msg->length);
  return result != SYSEX_ERROR_ENDPOINT_BUSY;
}

void on_reset(void) {
  sysex_engine_init();
  router_set_handler(ROUTER_NODE_APP, echo, NULL);
#ifdef WITH_ROUTES
  static router_byte_input_t din;
  router_byte_input_init(&din, ROUTER_NODE_USER0);
  router_set_route(ROUTER_NODE_USER0, ROUTER_NODE_USB_PORT0, true);
#endif
  for (;;) {
    router_process();
    sysex_engine_periodic_task();
#ifdef WITH_ROUTES
    router_byte_input_poll(&din);
#endif
  }
}

typedef void (*entry_t)(void);

/* In the place of a vector table, which the linker keeps with all that it names. */
__attribute__((used, section(".vectors"))) static const entry_t entries[] = {
    on_reset,
    sysex_usb_in_complete,
    sysex_usb_reset,
#ifdef WITH_PACKETS
    (entry_t)sysex_rx_process_packet,
    (entry_t)sysex_rx_ready,
#else
    (entry_t)sysex_rx_process_transfer,
#endif
#ifdef WITH_ROUTES
    (entry_t)router_byte_input_receive,
#endif
};
