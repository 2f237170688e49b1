// The USB-MIDI device on OTG_FS. otg_device.cpp also defines the USB part of sysex_port.h.
#pragma once

#include "sysex/usb_control.hpp"

namespace stm32::usb {

inline constexpr unsigned kIrq = 67;

/// After sysex_engine_init(). The texts must live for ever.
void start(std::string_view product, std::string_view serial);
void on_interrupt();

}  // namespace stm32::usb
