/* The functions of sysex_port.h, on virtual time. There is one thread, and it is the firmware's:
 * the host acts inside these functions, as an interrupt would, wherever the lock is not held. */
#include <sysex/sysex_port.h>

#include "requests.h"

enum {
  /* The firmware's speed: so many calls of the port for each request, and for each step in time. */
  kCallsPerRequest = 200,
  kCallsPerStep = 40,
  kMicrosPerMilli = 1000,
  /* After so many locks, the engine has been set up and the main loop is running. */
  kLocksOfStartUp = 1000,
  kLongestStartUpMillis = 600000
};

static uint64_t now_us;
static uint64_t tick_began_at;
static uint64_t tick_ends_at;

static uint32_t lock_depth;
static bool is_in_interrupt;
static uint32_t calls_left = kCallsPerStep;
static uint32_t locks_until_plugged_in = kLocksOfStartUp;

static bool is_configured;
static bool is_out_armed;
static const uint8_t* in_data; /* null while the IN endpoint is idle */
static size_t in_length;

static void reset_bus(void) {
  is_configured = is_out_armed = true;
  in_data = NULL;
  sysex_usb_reset();
}

static void serve_request(void) {
  static sysex_host_request_t request;
  sysex_host_next_request(&request);
  sysex_host_set_reply("ok", NULL, 0);
  if (request.verb == SYSEX_HOST_RESET) {
    reset_bus();
  } else if (request.verb == SYSEX_HOST_TICK) {
    tick_began_at = now_us;
    tick_ends_at = now_us + request.microseconds;
  } else if (request.verb == SYSEX_HOST_OUT ? !is_out_armed : in_data == NULL) {
    sysex_host_set_reply("nak", NULL, 0);
  } else if (request.verb == SYSEX_HOST_OUT) {
    sysex_host_set_reply("ack", NULL, 0);
    is_out_armed = sysex_rx_process_transfer(request.bytes, request.length);
  } else {
    sysex_host_set_reply("data ", in_data, in_length);
    in_data = NULL;
    sysex_usb_in_complete();
  }
}

/* A long tick goes in ever larger steps, so that days pass in no time. */
static void step_in_tick(uint64_t wanted) {
  const uint64_t least = (now_us - tick_began_at) / 256;
  const uint64_t step = wanted > least ? wanted : least;
  now_us = step < tick_ends_at - now_us ? now_us + step : tick_ends_at;
}

/* One thing happens: up to `microseconds` pass, or the host makes a request. */
static void interrupt(uint64_t microseconds) {
  is_in_interrupt = true;
  calls_left = kCallsPerStep;
  if (locks_until_plugged_in != 0) {
    now_us += microseconds;
    if (now_us / kMicrosPerMilli > kLongestStartUpMillis)
      sysex_host_report_hang("the firmware has not reached router_process() in 10 minutes");
  } else if (!is_configured) {
    reset_bus();
  } else if (now_us < tick_ends_at) {
    step_in_tick(microseconds);
  } else {
    serve_request();
    calls_left = kCallsPerRequest;
  }
  is_in_interrupt = false;
}

static bool may_interrupt(void) { return lock_depth == 0 && !is_in_interrupt; }

static void count_call(void) {
  if (may_interrupt() && --calls_left == 0) interrupt(kMicrosPerMilli);
}

uint32_t sysex_port_now_ms(void) {
  count_call();
  return (uint32_t)(now_us / kMicrosPerMilli);
}

void sysex_port_wait_us(uint32_t microseconds) {
  if (!may_interrupt())
    sysex_host_report_hang("the firmware waits under the lock or in the USB interrupt");
  count_call();
  for (const uint64_t end = now_us + microseconds; now_us < end;) interrupt(end - now_us);
}

uint32_t sysex_port_lock(void) {
  if (locks_until_plugged_in != 0) --locks_until_plugged_in;
  return lock_depth++;
}

void sysex_port_unlock(uint32_t token) {
  lock_depth = token;
  count_call();
}

void sysex_port_transmit(const uint8_t* data, size_t length) {
  if (!is_configured) return;
  in_data = data;
  in_length = length;
}

void sysex_port_resume_out(void) { is_out_armed = true; }
