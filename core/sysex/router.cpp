#include "sysex/router.hpp"

#include <algorithm>

namespace sysex {
namespace {

constexpr std::uint32_t bit_for(std::size_t node) { return std::uint32_t{1} << node; }

constexpr void set_bit(std::uint32_t& bits, Node node, bool value) {
  bits = value ? bits | bit_for(index_of(node)) : bits & ~bit_for(index_of(node));
}

}  // namespace

Router::Router(std::span<Route> routes, std::span<std::uint8_t> queue_memory)
    : queue_(queue_memory), routes_(routes.first(std::min(routes.size(), kMaxNodes))) {
  std::fill(routes_.begin(), routes_.end(), Route{});
}

bool Router::attach(Node node, Handler* handler) {
  if (index_of(node) >= routes_.size()) return false;
  routes_[index_of(node)].handler_ = handler;
  set_bit(attached_, node, handler != nullptr);
  return true;
}

bool Router::connect(Node source, Node destination, bool connected) {
  if (index_of(source) >= routes_.size() || index_of(destination) >= routes_.size()) return false;
  set_bit(routes_[index_of(source)].destinations_, destination, connected);
  return true;
}

RouteResult Router::send(const Message& message) {
  const std::size_t size = message.bytes.size();
  if (index_of(message.source) >= routes_.size() || size > MessageQueue::kMaxMessage) {
    count_refusal();
    return RouteResult::kInvalid;
  }
  const bool fits = message.part == Part::kDropped ? queue_.room() >= MessageQueue::kOverhead + size
                                                   : has_room(size);
  if (!fits && (message.part != Part::kWhole || is_routed(index_of(message.source)))) {
    count_refusal();
    return RouteResult::kFull;
  }
  send_with_room(message);
  return RouteResult::kOk;
}

void Router::enqueue(std::uint32_t header, const std::uint8_t* bytes) {
  // A stream that has begun is seen to its end, whatever has become of its route.
  if (MessageQueue::part_in(header) == Part::kWhole &&
      !is_routed(index_of(MessageQueue::source_in(header)))) {
    ++counters_.unrouted;
  } else {
    queue_.push(header, bytes);
  }
}

std::uint32_t Router::claimants(Node source, Bytes head) const {
  if (index_of(source) >= routes_.size()) return 0;
  const std::uint32_t candidates = routes_[index_of(source)].destinations_ & attached_;
  std::uint32_t found = 0;
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    if ((candidates & bit_for(i)) != 0 && routes_[i].handler_->claims(source, head)) {
      found |= bit_for(i);
    }
  }
  return found;
}

std::uint32_t Router::recipients(const Message& message) {
  Route& route = routes_[index_of(message.source)];
  if (message.part == Part::kWhole) return route.destinations_;
  if (message.part == Part::kFirst) route.streaming_to_ = claimants(message.source, message.bytes);
  return route.streaming_to_;
}

bool Router::dispatch(const Message& message) {
  if (yet_to_take_ == 0) yet_to_take_ = recipients(message);
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    if ((yet_to_take_ & bit_for(i)) == 0) continue;
    Handler* const handler = routes_[i].handler_;
    if (handler == nullptr || handler->handle(node_at(i), message)) yet_to_take_ &= ~bit_for(i);
  }
  return yet_to_take_ == 0;
}

void Router::announce_bus_reset() {
  for (const Route& route : routes_) {
    if (route.handler_ != nullptr) route.handler_->on_bus_reset();
  }
}

}  // namespace sysex
