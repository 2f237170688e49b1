// The C API: routes, and the nodes that are no USB cable. Other firmware does not link their code
// or their memory.
#include <new>

#include "sysex/byte_input.hpp"
#include "sysex/detail/c_state.hpp"

namespace {

using sysex::Node;
using sysex::detail::c_state;
using CByteInput = sysex::ByteInput<SYSEX_MAX_SIZE>;

static_assert(sizeof(CByteInput) <= sizeof(router_byte_input_t));
static_assert(alignof(router_byte_input_t) % alignof(CByteInput) == 0);
static_assert(static_cast<int>(sysex::RouteResult::kInvalid) == ROUTER_ERROR_INVALID);

CByteInput& parser_in(router_byte_input_t* input) {
  SYSEX_ASSERT(input != nullptr);
  return *std::launder(reinterpret_cast<CByteInput*>(input));
}

}  // namespace

int router_set_route(uint8_t from, uint8_t to, bool connected) {
  return c_state().engine.connect(Node{from}, Node{to}, connected) ? ROUTER_OK
                                                                   : ROUTER_ERROR_INVALID;
}

int router_send(const router_msg_t* msg) {
  if (msg == nullptr) return ROUTER_ERROR_INVALID;
  const bool is_whole = msg->type == ROUTER_MSG_SYSEX || msg->type == ROUTER_MSG_SHORT;
  const size_t length = is_whole && msg->data != nullptr ? msg->length : 0;
  return static_cast<int>(c_state().engine.route(Node{msg->node}, {msg->data, length}));
}

int router_byte_input_init(router_byte_input_t* input, uint8_t node) {
  if (input == nullptr || !sysex::detail::is_local_node(node)) return ROUTER_ERROR_INVALID;
  new (input) CByteInput(c_state().engine.router(), Node{node}, SYSEX_TIMEOUT_MS);
  return ROUTER_OK;
}

int router_byte_input_receive(router_byte_input_t* input, uint8_t byte) {
  const auto lock = c_state().engine.lock();
  return parser_in(input).receive(byte, sysex_port_now_ms()) ? ROUTER_OK : ROUTER_ERROR_FULL;
}

void router_byte_input_poll(router_byte_input_t* input) {
  const auto lock = c_state().engine.lock();
  parser_in(input).poll(sysex_port_now_ms());
}
