/* What adapter.c needs of a USB-MIDI stack. Write these for yours, in place of my_stack.c. */
#ifndef MY_STACK_H
#define MY_STACK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define STACK_CABLES 2
#define STACK_MAX_SYSEX 128   /* the longest that it receives, F0 and F7 included; 0 for no limit */
#define STACK_TIMEOUT_MS 500  /* 0 for none */
#define STACK_MAX_SEND 4104   /* the longest that it may be told to send */
#define STACK_MAX_TRANSFER 64 /* 512 at high speed */

/* Leave this out if the stack has no whole messages to give or take. It then needs no stack_send,
 * and echoes by itself in stack_loop. */
#define STACK_HAS_MESSAGES
/* Leave this out if the stack does all its work in stack_out and stack_tick. */
#define STACK_HAS_LOOP

#ifdef __cplusplus
extern "C" {
#endif

/* The first four stand for interrupts: they never wait. */

/* Back to the state after enumeration. */
void stack_reset(void);

/* An OUT transfer of up to 64 bytes. Returns false, having taken nothing, if there is no room. */
bool stack_out(const uint8_t* bytes, size_t size);

/* Writes an IN transfer and returns its size, or -1 if there is none. */
int stack_in(uint8_t* bytes);

/* This much time has passed. */
void stack_tick(uint64_t microseconds);

/* The main loop, until it has nothing more to do. It calls adapter_received for each message. */
void stack_loop(void);

/* Sends one whole message, as the application would. */
void stack_send(unsigned cable, const uint8_t* message, size_t size);

/* adapter.c has these two. */

/* What the stack has handed to the application as one message. */
void adapter_received(unsigned cable, const uint8_t* message, size_t size);

/* For stack_loop and stack_send to call in any loop that waits for the host or for the clock. It
 * lets one interrupt happen. After a bus reset it does not return. */
void adapter_yield(void);

#ifdef __cplusplus
}
#endif

#endif
