/* Test support: starts USB in the order of CubeMX's code for an H7. The two user sections are
 * cut from the manual. */
#include "st_library.h"

/* After the generated includes, as in CubeMX's file. */
#include "Includes.inc"

static void start_usb(void) {
#include "USB_DEVICE_Init_PreTreatment.inc"
  USBD_RegisterClass(&USBD_HID);
  HAL_PWREx_EnableUSBVoltageDetector();
}

int main(void) {
  start_usb();
  for (;;) {
    router_process();
    sysex_engine_periodic_task();
  }
}
