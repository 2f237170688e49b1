// The C API: handlers.
#include "sysex/detail/c_state.hpp"

using sysex::Node;
using sysex::Part;
using sysex::detail::c_state;

static_assert(static_cast<int>(Part::kWhole) == ROUTER_MSG_SYSEX &&
              static_cast<int>(Part::kDropped) == ROUTER_MSG_SYSEX_DROPPED);

bool sysex::detail::CHandler::claims(Node source, Bytes head) const {
  return claim != nullptr &&
         claim(static_cast<uint8_t>(source), head.data(), static_cast<uint16_t>(head.size()));
}

int router_set_handler(uint8_t node, router_handler_t handler, router_claim_t claim) {
  if (!sysex::detail::is_local_node(node)) return ROUTER_ERROR_INVALID;
  sysex::detail::CHandler& slot = c_state().handlers[size_t{node} - ROUTER_NODE_APP];
  {
    const auto lock = c_state().engine.lock();
    slot.handler = handler;
    slot.claim = claim;
  }
  c_state().engine.attach(Node{node}, handler != nullptr ? &slot : nullptr);
  return ROUTER_OK;
}

void router_process() { c_state().engine.process_for(c_state().handlers.data()); }
