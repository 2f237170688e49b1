// Internal. Everything that the C API keeps.
#pragma once

#include <array>
#include <cstdint>
#include <new>

#include "sysex/sysex_engine.hpp"

namespace sysex::detail {

class CHandler final : public Handler {
 public:
  bool handle(Node destination, const Message& message) override;
  bool claims(Node source, Bytes head) const override;

  router_handler_t handler = nullptr;
  router_claim_t claim = nullptr;
};

struct CState {
  LinkedEngine engine{LinkedPort{},
                      {.receive_timeout = SYSEX_TIMEOUT_MS,
                       .sysex_survives_interruption = SYSEX_SURVIVES_INTERRUPTION != 0,
                       .transmit = {.timeout = SYSEX_TIMEOUT_MS}}};
  std::array<CHandler, 1 + SYSEX_USER_NODES> handlers{};
  std::uint32_t retry_interval_us = 1000;
  std::uint32_t busy_errors = 0;
};

// Raw storage, so that it lies in .bss and needs no static constructor: C start-up code may run
// none.
alignas(CState) inline std::array<std::byte, sizeof(CState)> c_state_storage;

inline CState& c_state() {
  return *std::launder(reinterpret_cast<CState*>(c_state_storage.data()));
}

}  // namespace sysex::detail
