// Test support: firmware that echoes through the blocking C API, and never sleeps.
#include "stm32f4/otg_device.hpp"
#include "stm32f4/system.hpp"
#include "sysex/sysex_engine.h"

namespace {

bool echo(const router_msg_t* message) {
  const auto send = message->type == ROUTER_MSG_SYSEX ? usb_midi_send_sysex : usb_midi_send_message;
  return send(message->node, message->data, message->length) != SYSEX_ERROR_ENDPOINT_BUSY;
}

}  // namespace

void stm32::run_firmware() {
  sysex_engine_init();
  router_set_handler(ROUTER_NODE_APP, echo, nullptr);
  usb::start("echo", "1");
  for (;;) {
    router_process();
    sysex_engine_periodic_task();
  }
}
