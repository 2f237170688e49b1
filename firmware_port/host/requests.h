/* Internal. The adapter protocol of docs/adapters.md, as an adapter speaks it. */
#ifndef SYSEX_HOST_REQUESTS_H
#define SYSEX_HOST_REQUESTS_H

#include <stddef.h>
#include <stdint.h>

#include <sysex/sysex_config.h>

typedef enum { SYSEX_HOST_RESET, SYSEX_HOST_OUT, SYSEX_HOST_IN, SYSEX_HOST_TICK } sysex_host_verb_t;

typedef struct {
  sysex_host_verb_t verb;
  uint64_t microseconds;
  size_t length;
  uint8_t bytes[SYSEX_MAX_OUT_TRANSFER];
} sysex_host_request_t;

/* Sends the reply that has been set, and waits for the next request that concerns the board. It
 * answers the others itself, and ends the program at the end of input. */
void sysex_host_next_request(sysex_host_request_t* request);

/* The reply goes out only then, so that a crash is put down to the request that caused it. */
void sysex_host_set_reply(const char* word, const uint8_t* bytes, size_t length);

/* Gives up on the firmware, with the verdict "hang". */
void sysex_host_report_hang(const char* why);

#endif
