// The C API: receiving a packet at a time. Other drivers do not link its memory.
#include "sysex/detail/c_state.hpp"

namespace {

static_assert(SYSEX_PACKET_BACKLOG >= SYSEX_MAX_OUT_TRANSFER / 4 + 2 &&
              SYSEX_PACKET_BACKLOG <= UINT16_MAX);

constinit std::array<sysex::Packet, SYSEX_PACKET_BACKLOG> backlog;

}  // namespace

void sysex_rx_process_packet(const uint8_t* packet) {
  if (packet == nullptr) return;
  sysex::detail::c_state().engine.on_out_packet_briefly(packet, backlog);
}

void usb_midi_rx_packet(const uint8_t* packet) { sysex_rx_process_packet(packet); }
