// The steps of working OTG_FS that are the same for any device.
#pragma once

#include "stm32f4/otg_registers.hpp"
#include "sysex/midi.hpp"

namespace stm32::otg {

/// Leaves it disconnected, with its FIFOs laid out for the control and the MIDI endpoints.
void start_core();

/// One packet, of 64 bytes at most.
void transmit(const Endpoint& endpoint, sysex::Bytes packet);
void receive(const Endpoint& endpoint);

/// Takes the packet whose status has just been popped.
sysex::Bytes read_packet(std::size_t size, std::span<std::uint32_t> into);

/// Withdraws whatever an IN endpoint has not sent.
void cancel(const Endpoint& endpoint);

}  // namespace stm32::otg
