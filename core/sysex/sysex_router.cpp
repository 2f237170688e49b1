// The C API: the router.
#include <new>

#include "sysex/byte_input.hpp"
#include "sysex/detail/c_state.hpp"
#include "sysex/sysex_engine.hpp"

namespace {

using sysex::Node;
using sysex::Part;
using sysex::detail::c_state;
using CByteInput = sysex::ByteInput<SYSEX_MAX_SIZE>;

static_assert(sizeof(CByteInput) <= sizeof(router_byte_input_t));
static_assert(alignof(router_byte_input_t) % alignof(CByteInput) == 0);
static_assert(static_cast<int>(Part::kWhole) == ROUTER_MSG_SYSEX &&
              static_cast<int>(Part::kDropped) == ROUTER_MSG_SYSEX_DROPPED);
static_assert(static_cast<int>(sysex::RouteResult::kInvalid) == ROUTER_ERROR_INVALID);

CByteInput& parser_in(router_byte_input_t* input) {
  SYSEX_ASSERT(input != nullptr);
  return *std::launder(reinterpret_cast<CByteInput*>(input));
}

constexpr bool is_local_node(uint8_t node) {
  return node >= ROUTER_NODE_APP && node < ROUTER_NODE_COUNT;
}

}  // namespace

bool sysex::detail::CHandler::handle(Node /*destination*/, const Message& message) {
  const bool is_short = message.part == Part::kWhole && message.bytes.front() != kSysexStart;
  const router_msg_t msg{is_short ? ROUTER_MSG_SHORT : static_cast<router_msg_type_t>(message.part),
                         static_cast<uint8_t>(message.source),
                         static_cast<uint16_t>(message.bytes.size()), message.bytes.data()};
  return handler(&msg);
}

bool sysex::detail::CHandler::claims(Node source, Bytes head) const {
  return claim != nullptr &&
         claim(static_cast<uint8_t>(source), head.data(), static_cast<uint16_t>(head.size()));
}

int router_set_handler(uint8_t node, router_handler_t handler, router_claim_t claim) {
  if (!is_local_node(node)) return ROUTER_ERROR_INVALID;
  const auto lock = c_state().engine.lock();
  sysex::detail::CHandler& slot = c_state().handlers[size_t{node} - ROUTER_NODE_APP];
  slot.handler = handler;
  slot.claim = claim;
  c_state().engine.attach(Node{node}, handler != nullptr ? &slot : nullptr);
  return ROUTER_OK;
}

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

void router_process() { c_state().engine.process(); }

uint32_t router_get_refused() {
  sysex::LinkedEngine& engine = c_state().engine;
  const auto lock = engine.lock();
  return engine.router().counters().refused + engine.forwarder().dropped();
}

int router_byte_input_init(router_byte_input_t* input, uint8_t node) {
  if (input == nullptr || !is_local_node(node)) return ROUTER_ERROR_INVALID;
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
