/* Test support: what only CubeMX's own code uses of ST's library. */
#pragma once

#include "usbd_ioreq.h"

extern USBD_ClassTypeDef USBD_HID;
void USBD_RegisterClass(USBD_ClassTypeDef* callbacks);
void HAL_PWREx_EnableUSBVoltageDetector(void);
