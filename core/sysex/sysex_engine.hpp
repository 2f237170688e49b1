// Public. The C API's one engine as a C++ object, for firmware that mixes the two languages.
#pragma once

#include "sysex/engine.hpp"
#include "sysex/sysex_engine.h"

namespace sysex {

/// The hardware as the functions of sysex_port.h, bound at link time.
struct LinkedPort {
  static constexpr bool kHasOneEngine = true;

  SYSEX_TINY static Ticks now_ms() { return sysex_port_now_ms(); }
  SYSEX_TINY static std::uint32_t lock() { return sysex_port_lock(); }
  SYSEX_TINY static void unlock(std::uint32_t token) { sysex_port_unlock(token); }
  static void transmit(Bytes transfer) { sysex_port_transmit(transfer.data(), transfer.size()); }
  static void resume_out() { sysex_port_resume_out(); }
};

inline constexpr EngineSize kLinkedEngineSize{.cables = SYSEX_CABLES,
                                              .max_sysex = SYSEX_MAX_SIZE,
                                              .queue_bytes = SYSEX_QUEUE_BYTES,
                                              .user_nodes = SYSEX_USER_NODES,
                                              .max_out_transfer = SYSEX_MAX_OUT_TRANSFER};

using LinkedEngine = Engine<LinkedPort, kLinkedEngineSize>;

/// Valid after sysex_engine_init().
LinkedEngine& linked_engine();

}  // namespace sysex
