/* Public. Build-time settings of the C API's engine. Define them for the whole project. */
#ifndef SYSEX_CONFIG_H
#define SYSEX_CONFIG_H

#ifndef SYSEX_CABLES
#define SYSEX_CABLES 4
#endif

/* The receive buffer of each cable, F0 and F7 included. */
#ifndef SYSEX_MAX_SIZE
#define SYSEX_MAX_SIZE 256
#endif

#ifndef SYSEX_TIMEOUT_MS
#define SYSEX_TIMEOUT_MS 1000
#endif

/* 1 lets a SysEx go on after another message on its cable, as MIOS32 does. */
#ifndef SYSEX_SURVIVES_INTERRUPTION
#define SYSEX_SURVIVES_INTERRUPTION 0
#endif

#ifndef SYSEX_USER_NODES
#define SYSEX_USER_NODES 2
#endif

#ifndef SYSEX_QUEUE_BYTES
#define SYSEX_QUEUE_BYTES (2 * SYSEX_MAX_SIZE + 4 * (SYSEX_CABLES + SYSEX_USER_NODES) + 40)
#endif

/* The longest transfer given to sysex_rx_process_transfer(): 512 on a high-speed endpoint. */
#ifndef SYSEX_MAX_OUT_TRANSFER
#define SYSEX_MAX_OUT_TRANSFER 64
#endif

/* For the stand-alone images. The default is the test id of pid.codes, which must not leave your
 * desk. */
#ifndef SYSEX_USB_VENDOR_ID
#define SYSEX_USB_VENDOR_ID 0x1209
#endif
#ifndef SYSEX_USB_PRODUCT_ID
#define SYSEX_USB_PRODUCT_ID 0x0001
#endif

/* Traps in debug builds, those that define DEBUG. Otherwise the condition is not evaluated. */
#if defined(DEBUG) && !defined(NDEBUG)
#define SYSEX_ASSERT(condition) ((condition) ? (void)0 : __builtin_trap())
#else
#define SYSEX_ASSERT(condition) ((void)sizeof(!(condition)))
#endif

#endif
