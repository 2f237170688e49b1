// Internal. The engine: output.
#pragma once

#include "sysex/engine.hpp"

namespace sysex {

template <typename Port, EngineSize kSize, typename Observer>
SendResult Engine<Port, kSize, Observer>::send(Cable cable, const Outgoing& outgoing) {
  const SendResult result = accept(cable, outgoing);
  const Lock lock(port_);
  pump();
  return result;
}

template <typename Port, EngineSize kSize, typename Observer>
SYSEX_TINY SendResult Engine<Port, kSize, Observer>::accept(Cable cable, const Outgoing& outgoing) {
  const Lock lock(port_);
  observer().on_transmit_state(TxState::kValidate);
  // The host that asked may be gone; its successor must not get the answer.
  const SendResult result =
      courier_.is_serving_old_host() ? SendResult::kReset : transmitter_.accept(cable, outgoing);
  if (result != SendResult::kOk) observer().on_transmit_state(TxState::kDrop);
  // Clocks come from timers, and say nothing about the handler that they interrupt.
  if (outgoing.bytes().empty() || !is_real_time(outgoing.bytes().front()))
    courier_.note(result == SendResult::kOk ? Attempt::kSent : Attempt::kFailed);
  return result;
}

template <typename Port, EngineSize kSize, typename Observer>
SYSEX_TINY bool Engine<Port, kSize, Observer>::try_send(Packet packet) {
  const Lock lock(port_);
  if (courier_.is_serving_old_host()) return false;
  if (transmitter_.is_endpoint_busy()) {
    if (!transmitter_.try_queue(packet)) return false;
  } else {
    if (!transmitter_.is_free_for(packet.cable())) return false;
    port_.transmit(transmitter_.start_with(packet, port_.now_ms()));
  }
  return end_short_cut();
}

template <typename Port, EngineSize kSize, typename Observer>
SYSEX_TINY bool Engine<Port, kSize, Observer>::try_send(Cable cable, Bytes sysex) {
  if (index_of(cable) >= kCables || sysex.size() > kPacketsPerTransfer * kPacketPayload ||
      !is_whole_sysex(sysex)) {
    return false;
  }
  const Lock lock(port_);
  if (courier_.is_serving_old_host() || !transmitter_.is_free_for(cable)) return false;
  port_.transmit(transmitter_.start_with(cable, sysex, port_.now_ms()));
  return end_short_cut();
}

template <typename Port, EngineSize kSize, typename Observer>
SYSEX_TINY bool Engine<Port, kSize, Observer>::end_short_cut() {
  courier_.note(Attempt::kSent);
  observer().on_transmit_state(TxState::kTransmit);
  return true;
}

template <typename Port, EngineSize kSize, typename Observer>
StreamStatus Engine<Port, kSize, Observer>::stream(Cable cable) {
  const Lock lock(port_);
  return transmitter_.stream(cable);
}

template <typename Port, EngineSize kSize, typename Observer>
void Engine<Port, kSize, Observer>::abort(Cable cable) {
  const Lock lock(port_);
  transmitter_.abort(cable);
  pump();
}

template <typename Port, EngineSize kSize, typename Observer>
SYSEX_INLINE void Engine<Port, kSize, Observer>::on_in_complete() {
  const Lock lock(port_);
  transmitter_.on_transfer_complete();
  pump();
}

template <typename Port, EngineSize kSize, typename Observer>
SYSEX_APART Progress Engine<Port, kSize, Observer>::watch_output(Cable cable) {
  const Lock lock(port_);
  if (transmitter_.poll(port_.now_ms())) observer().on_transmit_state(TxState::kDrop);
  pump();
  return transmitter_.cables()[index_of(cable)].stream().progress;
}

// With the lock held.
template <typename Port, EngineSize kSize, typename Observer>
SYSEX_INLINE void Engine<Port, kSize, Observer>::pump() {
  if (!transmitter_.is_endpoint_busy() && transmitter_.has_work()) start_transfer();
  observer().on_transmit_state(transmitter_.is_endpoint_busy() ? TxState::kTransmit
                                                               : TxState::kIdle);
}

template <typename Port, EngineSize kSize, typename Observer>
SYSEX_APART void Engine<Port, kSize, Observer>::start_transfer() {
  observer().on_transmit_state(TxState::kBuild);
  if (const std::optional<Bytes> transfer = transmitter_.next_transfer(port_.now_ms()))
    port_.transmit(*transfer);
}

}  // namespace sysex
