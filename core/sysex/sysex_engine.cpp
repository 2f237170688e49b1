// The C API: set-up, receiving and statistics.
#include "sysex/sysex_engine.hpp"

#include <new>

#include "sysex/detail/c_state.hpp"

using sysex::Finding;
using sysex::detail::c_state;

sysex::LinkedEngine& sysex::linked_engine() { return c_state().engine; }

void sysex_engine_init() { new (sysex::detail::c_state_storage.data()) sysex::detail::CState; }

void sysex_engine_periodic_task() { c_state().engine.periodic(); }

void sysex_rx_process_packet(const uint8_t* packet) {
  if (packet == nullptr) return;
  // The driver learns of a hold from sysex_rx_ready().
  static_cast<void>(c_state().engine.on_out_packet(sysex::Packet::load(packet)));
}

void usb_midi_rx_packet(const uint8_t* packet) { sysex_rx_process_packet(packet); }

bool sysex_rx_process_transfer(const uint8_t* data, size_t length) {
  return c_state().engine.on_out_transfer({data, data != nullptr ? length : 0});
}

bool sysex_rx_ready() {
  const auto lock = c_state().engine.lock();
  return !c_state().engine.input().is_holding();
}

void sysex_usb_in_complete() { c_state().engine.on_in_complete(); }

void sysex_usb_reset() { c_state().engine.on_bus_reset(); }

void sysex_get_stats(uint32_t* rx_count, uint32_t* rx_errors, uint32_t* rx_timeouts,
                     uint32_t* tx_count) {
  sysex::LinkedEngine& engine = c_state().engine;
  const auto lock = engine.lock();
  uint32_t received = 0;
  uint32_t dropped = engine.input().lost_sysex();
  uint32_t timeouts = 0;
  uint32_t sent = 0;
  for (const sysex::RxCable& cable : engine.receiver().cables()) {
    received += cable.counters().sysex;
    dropped += cable.counters().dropped;
    timeouts += cable.counters()[Finding::kTimeout];
  }
  for (const sysex::TxCable& cable : engine.transmitter().cables()) sent += cable.counters().sysex;
  if (rx_count != nullptr) *rx_count = received;
  if (rx_errors != nullptr) *rx_errors = dropped - timeouts;
  if (rx_timeouts != nullptr) *rx_timeouts = timeouts;
  if (tx_count != nullptr) *tx_count = sent;
}

uint32_t sysex_get_tx_errors() {
  sysex::LinkedEngine& engine = c_state().engine;
  const auto lock = engine.lock();
  uint32_t errors = engine.transmitter().refused() + c_state().busy_errors;
  for (const sysex::TxCable& cable : engine.transmitter().cables()) {
    errors += cable.counters().given_up;
  }
  return errors;
}
