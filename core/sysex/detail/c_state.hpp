// Internal. Everything that the C API keeps.
#pragma once

#include <array>
#include <cstdint>
#include <new>

#include "sysex/sysex_engine.hpp"

namespace sysex::detail {

class CHandler final : public Handler {
 public:
  SYSEX_INLINE bool handle(Node /*destination*/, const Message& message) override {
    const bool is_short = message.part == Part::kWhole && message.bytes.front() != kSysexStart;
    const router_msg_t msg{
        is_short ? ROUTER_MSG_SHORT : static_cast<router_msg_type_t>(message.part),
        static_cast<std::uint8_t>(message.source), static_cast<std::uint16_t>(message.bytes.size()),
        message.bytes.data()};
    return handler(&msg);
  }
  bool claims(Node source, Bytes head) const override;

  router_handler_t handler = nullptr;
  router_claim_t claim = nullptr;
};

static_assert(SYSEX_SEND_TIMEOUT_MS > 0, "a blocking send has to end when the host does not read");

struct CState {
  std::array<CHandler, 1 + SYSEX_USER_NODES> handlers{};
  std::uint32_t retry_interval_us = 1000;
  std::uint32_t busy_errors = 0;
  std::uint32_t cables_in_chunks = 0;  // where usb_midi_send_sysex_chunk() is in mid-message
  LinkedEngine engine{LinkedPort{},
                      {.receive_timeout = SYSEX_TIMEOUT_MS,
                       .sysex_survives_interruption = SYSEX_SURVIVES_INTERRUPTION != 0,
                       .transmit = {.timeout = SYSEX_SEND_TIMEOUT_MS},
                       .patience = SYSEX_PATIENCE_MS}};
};

// Raw storage, so that it lies in .bss and needs no static constructor: C start-up code may run
// none.
alignas(CState) inline std::array<std::byte, sizeof(CState)> c_state_storage;

SYSEX_TINY CState& c_state() {
  return *std::launder(reinterpret_cast<CState*>(c_state_storage.data()));
}

constexpr bool is_local_node(std::uint8_t node) {
  return node >= ROUTER_NODE_APP && node < ROUTER_NODE_COUNT;
}

}  // namespace sysex::detail
