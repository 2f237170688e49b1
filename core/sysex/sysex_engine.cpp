// The C API: set-up, and what the USB driver calls.
#include "sysex/sysex_engine.hpp"

#include <new>

#include "sysex/detail/c_state.hpp"

using sysex::detail::c_state;

sysex::LinkedEngine& sysex::linked_engine() { return c_state().engine; }

void sysex_engine_init() { new (sysex::detail::c_state_storage.data()) sysex::detail::CState; }

void sysex_engine_periodic_task() { c_state().engine.periodic(); }

bool sysex_rx_process_transfer(const uint8_t* data, size_t length) {
  return c_state().engine.on_out_transfer({data, data != nullptr ? length : 0});
}

bool sysex_rx_ready() { return c_state().engine.catch_up(); }

void sysex_usb_in_complete() { c_state().engine.on_in_complete(); }

void sysex_usb_reset() { c_state().engine.on_bus_reset(); }
