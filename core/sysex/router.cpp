#include "sysex/router.hpp"

#include <algorithm>
#include <utility>

namespace sysex {
namespace {

using detail::bit_of;
using detail::first_of;
using detail::Nodes;

constexpr void set_bit(Nodes& nodes, Node node, bool value) {
  nodes = value ? nodes | bit_of(node) : nodes & ~bit_of(node);
}

}  // namespace

bool Router::attach(Node node, Handler* handler) {
  if (index_of(node) >= routes_.size()) return false;
  // A batch that is under way has the old handler.
  const bool is_new = std::exchange(routes_[index_of(node)].handler_, handler) == nullptr;
  set_bit(attached_, node, handler != nullptr);
  update_short_cuts(is_routine() && is_new);
  return true;
}

bool Router::connect(Node source, Node destination, bool connected) {
  if (index_of(source) >= routes_.size() || index_of(destination) >= routes_.size()) return false;
  set_bit(routes_[index_of(source)].destinations_, destination, connected);
  update_short_cuts(is_routine());
  return true;
}

void Router::update_short_cuts(bool is_routine) {
  if (!detail::kIsForSpeed) return batch_sources_.set(0);
  Nodes routed = 0;
  Nodes to_application_alone = kRoutine;
  for (std::size_t i = 0; i < index_of(main_.application); ++i) {
    const Nodes destinations = attached_to(node_at(i));
    if (destinations != 0) routed |= bit_of(node_at(i));
    if (destinations == bit_of(main_.application)) to_application_alone |= bit_of(node_at(i));
  }
  main_.short_cut_for = routed;
  batch_sources_.set(is_routine ? to_application_alone : 0);
}

void Router::enqueue(Line& line, std::uint32_t header, const std::uint8_t* bytes) {
  // A stream that has begun is seen to its end, whatever has become of its route.
  if (MessageQueue::part_in(header) == Part::kWhole &&
      attached_to(MessageQueue::source_in(header)) == 0) {
    ++counters_.unrouted;
    return;
  }
  line.queue.push(MessageQueue::stamped(header, main_.stamp), bytes);
  if (&line != &main_) ++main_.stamp;
  if (&line != &main_ || line.queue.has_wrapped()) batch_sources_.set(0);
}

RouteResult Router::send(const Message& message) {
  const std::size_t size = message.bytes.size();
  const MessageQueue& queue = own_line().queue;
  const std::size_t cost =
      message.part == Part::kDropped ? MessageQueue::kOverhead + size : room_for(size, 1);
  RouteResult result = RouteResult::kOk;
  if (index_of(message.source) >= routes_.size() || size > MessageQueue::kMaxMessage) {
    result = RouteResult::kInvalid;
  } else if (!queue.has_room(cost) &&
             (message.part != Part::kWhole || attached_to(message.source) != 0)) {
    result = cost > queue.capacity() ? RouteResult::kInvalid : RouteResult::kFull;
  }
  if (result == RouteResult::kOk) {
    send_with_room(message);
  } else {
    count_refusal();
  }
  return result;
}

std::size_t Router::queued() const {
  std::size_t count = 0;
  for (const Line* line = &main_; line != nullptr; line = line->next) count += line->queue.size();
  return count;
}

detail::Line& Router::oldest_line() {
  Line* oldest = &main_;
  for (Line* line = main_.next; line != nullptr; line = line->next) {
    if (line->queue.size() != 0 &&
        (oldest->queue.size() == 0 || is_older(*line, *oldest, main_.stamp)))
      oldest = line;
  }
  return *oldest;
}

Nodes Router::claimants(Node source, const Bytes& head, bool is_one_enough) const {
  if (index_of(source) >= routes_.size()) return 0;
  Nodes found = 0;
  for (Nodes left = attached_to(source); left != 0 && (found == 0 || !is_one_enough);
       left &= left - 1) {
    const Node node = first_of(left);
    if (routes_[index_of(node)].handler_->claims(source, head)) found |= bit_of(node);
  }
  return found;
}

Nodes Router::recipients(const Message& message) {
  Route& route = routes_[index_of(message.source)];
  if (message.part == Part::kWhole) return attached_to(message.source);
  if (message.part == Part::kFirst) route.streaming_to_ = claimants(message.source, message.bytes);
  return route.streaming_to_;
}

bool Router::dispatch(const Message& message) {
  Nodes& yet_to_take = oldest_line().yet_to_take;
  if (yet_to_take == 0) yet_to_take = recipients(message);
  for (Nodes left = yet_to_take; left != 0; left &= left - 1) {
    const Node node = first_of(left);
    Handler* const handler = routes_[index_of(node)].handler_;
    if (handler == nullptr || handler->handle(node, message)) yet_to_take &= ~bit_of(node);
  }
  return yet_to_take == 0;
}

void Router::announce_bus_reset() {
  for (const Route& route : routes_) {
    if (route.handler_ != nullptr) route.handler_->on_bus_reset();
  }
}

}  // namespace sysex
