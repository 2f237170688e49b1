// On chips whose peripheral is USB and not USB_OTG, each endpoint needs a place in packet memory.
// CubeMX gives one only to the endpoints of the class that it generated.
#pragma once

#include <algorithm>

#include "sysex/usb_descriptors.hpp"
#include "usbd_ctlreq.h"

namespace sysex::cube {

#if defined(PCD_SNG_BUF) && !defined(USB_OTG_FS)

// The memory begins with a table that has an entry for each endpoint number.
inline constexpr std::size_t kTableEntrySize = 8;
inline constexpr std::size_t kEndOfUsedTable = 2 * kTableEntrySize;
inline constexpr std::size_t kEndOfWholeTable = 8 * kTableEntrySize;

inline bool has_place(const PCD_EPTypeDef& endpoint) {
  return endpoint.pmaadress >= kEndOfUsedTable;
}

inline std::uint32_t free_place(const PCD_HandleTypeDef& driver) {
  std::size_t place = kEndOfWholeTable;
  const auto is_in_the_way = [&place](const PCD_EPTypeDef& endpoint) {
    return has_place(endpoint) && endpoint.pmaadress < place + kTransferSize &&
           place < endpoint.pmaadress + kTransferSize;
  };
  while (std::ranges::any_of(driver.IN_ep, is_in_the_way) ||
         std::ranges::any_of(driver.OUT_ep, is_in_the_way)) {
    place += sizeof(std::uint32_t);
  }
  return static_cast<std::uint32_t>(place);
}

/// Before the MIDI endpoints are opened. An endpoint that has a usable place keeps it.
inline void provide_packet_memory(USBD_HandleTypeDef* handle) {
  auto* const driver = static_cast<PCD_HandleTypeDef*>(handle->pData);
  const auto place = [driver](std::uint8_t address) {
    HAL_PCDEx_PMAConfig(driver, address, PCD_SNG_BUF, free_place(*driver));
  };
  // ST's examples for the G4 put endpoint 00 over the table's entry for endpoint 01.
  if (!has_place(driver->OUT_ep[0])) {
    place(0);
    USBD_LL_OpenEP(handle, 0, USBD_EP_TYPE_CTRL, USB_MAX_EP0_SIZE);
  }
  if (!has_place(driver->OUT_ep[usb::kOutEndpoint])) place(usb::kOutEndpoint);
  if (!has_place(driver->IN_ep[usb::kInEndpoint & 0xFU])) place(usb::kInEndpoint);
}

#else

inline void provide_packet_memory(USBD_HandleTypeDef* /*handle*/) {}

#endif

}  // namespace sysex::cube
