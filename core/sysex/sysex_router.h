/* Public. The router of the C API: queues between USB ports, the application and your nodes. */
#ifndef SYSEX_ROUTER_H
#define SYSEX_ROUTER_H

#include <stdbool.h>
#include <stdint.h>

#include "sysex/sysex_config.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
  ROUTER_NODE_USB_PORT0 = 0, /* plus the cable */
  ROUTER_NODE_USB_PORT1,
  ROUTER_NODE_USB_PORT2,
  ROUTER_NODE_USB_PORT3,
  ROUTER_NODE_APP = SYSEX_CABLES,
  ROUTER_NODE_USER0, /* plus a number below SYSEX_USER_NODES */
  ROUTER_NODE_COUNT = ROUTER_NODE_USER0 + SYSEX_USER_NODES
};

typedef enum {
  ROUTER_MSG_SYSEX,       /* whole, F0 to F7 */
  ROUTER_MSG_SYSEX_FIRST, /* the parts of a claimed SysEx, which ends in LAST or DROPPED */
  ROUTER_MSG_SYSEX_MIDDLE,
  ROUTER_MSG_SYSEX_LAST,
  ROUTER_MSG_SYSEX_DROPPED,
  ROUTER_MSG_SHORT /* any other message, with its status */
} router_msg_type_t;

typedef enum { ROUTER_OK = 0, ROUTER_ERROR_FULL = -1, ROUTER_ERROR_INVALID = -2 } router_result_t;

typedef struct {
  router_msg_type_t type;
  uint8_t node; /* where it comes from */
  uint16_t length;
  const uint8_t* data;
} router_msg_t;

/* Runs in router_process(); the data is valid until it returns true. Return false to be offered
 * the message again later: the host is held off meanwhile. A handler that would hold other input
 * up for good loses the message, as SYSEX_LOSS_NOT_TAKEN. */
typedef bool (*router_handler_t)(const router_msg_t* msg);

/* Whether to stream a SysEx that outgrows the buffer, given its first bytes. Runs in the USB
 * interrupt as well as in router_process(). */
typedef bool (*router_claim_t)(uint8_t node, const uint8_t* head, uint16_t length);

/* For ROUTER_NODE_APP or a user node. `claim` may be NULL; a NULL handler detaches the node. */
int router_set_handler(uint8_t node, router_handler_t handler, router_claim_t claim);

/* At first every USB port is routed to ROUTER_NODE_APP, and there is no other route. */
int router_set_route(uint8_t from, uint8_t to, bool connected);

/* Queues a copy of a whole message for the destinations of msg->node. Safe in interrupts. */
int router_send(const router_msg_t* msg);

/* Hands queued messages to their destinations. Call it from the main loop. */
void router_process(void);

/* The same as usb_midi_send_sysex(). */
int router_send_sysex_to_usb(uint8_t cable, const uint8_t* data, uint16_t length);

/* The parser of a byte stream with running status, such as a DIN port. Its content is private. */
typedef struct {
  void* words[(SYSEX_MAX_SIZE + 96) / sizeof(void*) + 10];
} router_byte_input_t;

/* Call it again after each sysex_engine_init(). */
int router_byte_input_init(router_byte_input_t* input, uint8_t node);

/* Safe in interrupts. With the router full, the byte's message is dropped and counted. */
int router_byte_input_receive(router_byte_input_t* input, uint8_t byte);

/* Watches the timeout. Call it beside sysex_engine_periodic_task(). */
void router_byte_input_poll(router_byte_input_t* input);

#ifdef __cplusplus
}
#endif

#endif
