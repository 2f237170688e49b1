/* The whole C API, for the benchmark to call into and count. */
#include <sysex/sysex_engine.h>

/* Read and written by the benchmark. */
const uint8_t* bench_message;
size_t bench_message_size;
uint32_t bench_is_taking;

bool bench_handle(const router_msg_t* message) {
  bench_message = message->data;
  bench_message_size = message->length;
  return bench_is_taking != 0;
}

static bool claim(uint8_t node, const uint8_t* head, uint16_t length) {
  (void)node;
  return length > 1 && head[1] == 0x7E;
}

void on_reset(void) {
  sysex_engine_init();
  router_set_handler(ROUTER_NODE_APP, bench_handle, claim);
}

typedef void (*entry_t)(void);

/* In the place of a vector table, which the linker keeps with all that it names. */
__attribute__((used, section(".vectors"))) static const entry_t entries[] = {
    on_reset,
    sysex_usb_in_complete,
    sysex_usb_reset,
    sysex_engine_periodic_task,
    router_process,
    (entry_t)sysex_rx_process_transfer,
    (entry_t)sysex_rx_process_packet,
    (entry_t)sysex_rx_ready,
    (entry_t)usb_midi_send_sysex,
    (entry_t)usb_midi_send_sysex_chunk,
    (entry_t)usb_midi_abort_sysex,
    (entry_t)usb_midi_send_message,
    (entry_t)usb_midi_send_note_on,
    (entry_t)usb_midi_send_note_off,
    (entry_t)sysex_set_transmit_limits,
    (entry_t)sysex_get_stats,
    (entry_t)sysex_get_tx_errors,
    (entry_t)sysex_get_losses,
    (entry_t)router_get_refused,
    (entry_t)router_send,
    (entry_t)router_set_route,
    (entry_t)router_byte_input_init,
    (entry_t)router_byte_input_receive,
    (entry_t)router_byte_input_poll,
};
