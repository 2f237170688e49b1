/* Test support: the names and signatures of ST's USB Device Library that a class meets. */
#pragma once

#include "usbd_conf.h"

/* NOLINTBEGIN(readability-identifier-naming) */
enum USBD_StatusTypeDef { USBD_OK, USBD_BUSY, USBD_EMEM, USBD_FAIL };
enum { USBD_EP_TYPE_BULK = 2 };
enum { USB_REQ_TYPE_STANDARD = 0x00, USB_REQ_TYPE_MASK = 0x60 };

struct USBD_SetupReqTypedef {
  uint8_t bmRequest, bRequest;
  uint16_t wValue, wIndex, wLength;
};

struct USBD_HandleTypeDef {
  struct {
    uint8_t is_used;
  } ep_in[16], ep_out[16];
  void* pClassData;
};

struct USBD_ClassTypeDef {
  using WithNumber = uint8_t (*)(USBD_HandleTypeDef*, uint8_t);
  using Plain = uint8_t (*)(USBD_HandleTypeDef*);
  using Getter = uint8_t* (*)(uint16_t*);

  WithNumber Init, DeInit;
  uint8_t (*Setup)(USBD_HandleTypeDef*, USBD_SetupReqTypedef*);
  Plain EP0_TxSent, EP0_RxReady;
  WithNumber DataIn, DataOut;
  Plain SOF;
  WithNumber IsoINIncomplete, IsoOUTIncomplete;
  Getter GetHSConfigDescriptor, GetFSConfigDescriptor, GetOtherSpeedConfigDescriptor,
      GetDeviceQualifierDescriptor;
};

USBD_StatusTypeDef USBD_LL_OpenEP(USBD_HandleTypeDef*, uint8_t, uint8_t, uint16_t);
USBD_StatusTypeDef USBD_LL_CloseEP(USBD_HandleTypeDef*, uint8_t);
USBD_StatusTypeDef USBD_LL_FlushEP(USBD_HandleTypeDef*, uint8_t);
USBD_StatusTypeDef USBD_LL_ClearStallEP(USBD_HandleTypeDef*, uint8_t);
USBD_StatusTypeDef USBD_LL_Transmit(USBD_HandleTypeDef*, uint8_t, uint8_t*, uint32_t);
USBD_StatusTypeDef USBD_LL_PrepareReceive(USBD_HandleTypeDef*, uint8_t, uint8_t*, uint32_t);
uint32_t USBD_LL_GetRxDataSize(USBD_HandleTypeDef*, uint8_t);
USBD_StatusTypeDef USBD_CtlSendData(USBD_HandleTypeDef*, uint8_t*, uint32_t);
void USBD_CtlError(USBD_HandleTypeDef*, USBD_SetupReqTypedef*);
/* NOLINTEND(readability-identifier-naming) */
