// Public. The hand-over from interrupts to the main loop: queues and a route table.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>

#include "sysex/detail/relaxed.hpp"
#include "sysex/detail/side_lines.hpp"
#include "sysex/message.hpp"

namespace sysex {
namespace detail {
class Courier;
}

/// The values are those of the C API's router_result_t.
enum class [[nodiscard]] RouteResult : std::int8_t{kOk = 0, kFull = -1, kInvalid = -2};

struct RouterCounters {
  std::uint32_t refused = 0;   ///< not queued: no room, or not a valid message
  std::uint32_t unrouted = 0;  ///< drained, as no handler is connected to their source
  std::uint32_t given_up = 0;  ///< withdrawn from a handler that kept refusing them
};

/// One row of the route table.
class Route {
 public:
  Handler* handler() const { return handler_; }

 private:
  friend class Router;
  friend class detail::Courier;
  Handler* handler_ = nullptr;
  detail::Nodes destinations_ = 0;
  detail::Nodes streaming_to_ = 0;  // those that claimed the source's current long SysEx
};

/// Not interrupt-safe by itself, except for dispatch(); Engine adds the locking. By itself it has
/// one queue. In an engine, byte inputs and send() have one each beside that of USB.
class Router {
 public:
  /// `routes` has a row for each node, kMaxNodes at most. Both spans must outlive the router.
  SYSEX_TINY Router(std::span<Route> routes, std::span<std::uint8_t> queue_memory)
      : main_(queue_memory), routes_(routes.first(std::min(routes.size(), kMaxNodes))) {
    for (Route& route : routes_) new (&route) Route();
    batch_sources_.set(kRoutine);
  }

  /// The queue memory without which a piece of `bytes` could never be queued.
  static constexpr std::size_t memory_for(std::size_t bytes, std::size_t pieces,
                                          std::size_t nodes) {
    return bytes + (pieces + nodes) * MessageQueue::kOverhead;
  }

  /// These return false for a node that does not exist. A null handler detaches.
  bool attach(Node node, Handler* handler);
  bool connect(Node source, Node destination, bool connected = true);

  /// Keeps back a record for each node, so that the end of a dropped stream always fits.
  bool has_room(std::size_t bytes, std::size_t pieces = 1) const {
    return (side_ != nullptr ? side_->own : main_).queue.has_room(room_for(bytes, pieces));
  }

  /// Copies the message into the queue. One that could never fit is invalid.
  RouteResult send(const Message& message);
  /// The same for a caller that has asked has_room(), for a node that exists.
  void send_with_room(const Message& message) {
    enqueue(own_line(), MessageQueue::header_of(message), message.bytes.data());
  }

  void count_refusal() { ++counters_.refused; }

  /// True if a handler that is connected to `source` wants this long SysEx.
  bool claims(Node source, Bytes head) const { return claimants(source, head, true) != 0; }

  std::size_t queued() const;
  Message front() const { return const_cast<Router*>(this)->oldest_line().queue.front(); }

  /// Offers front() to those of its destinations that have not taken it yet. Returns true once all
  /// have; then pop() it.
  bool dispatch(const Message& message);
  void pop() { oldest_line().queue.pop(); }

  void announce_bus_reset();

  const RouterCounters& counters() const { return counters_; }

  // Internal from here on.

  /// The nodes before it are USB cables: they are routed to it, and their messages take short cuts.
  void set_application(Node node) {
    main_.application = node;
    for (Route& route : routes_.first(index_of(node))) route.destinations_ = detail::bit_of(node);
  }
  template <typename Storage>
  void add_side_lines(Storage& room) {
    side_ = new (&room) Storage(main_);
  }
  detail::SideLines* side_lines() const { return side_; }

 private:
  friend class RouterFeed;
  friend class detail::Courier;
  using Line = detail::Line;
  using Nodes = detail::Nodes;

  std::size_t room_for(std::size_t bytes, std::size_t pieces) const {
    return memory_for(bytes, pieces, routes_.size());
  }

  Line& own_line() { return side_ != nullptr ? side_->own : main_; }
  Line& input_line(Node first) {
    return side_ != nullptr && first != Node{0} ? side_->wires : main_;
  }

  Line& oldest_line();

  void enqueue(Line& line, std::uint32_t header, const std::uint8_t* bytes);
  Nodes attached_to(Node source) const {
    return routes_[index_of(source)].destinations_ & attached_;
  }

  static constexpr Nodes kRoutine = Nodes{1} << 31U;
  SYSEX_TINY bool is_routine() const { return batch_sources_.get() != 0; }
  void update_short_cuts(bool is_routine);

  Nodes claimants(Node source, const Bytes& head, bool is_one_enough = false) const;
  Nodes recipients(const Message& message);

  Line main_;
  detail::SideLines* side_ = nullptr;
  std::span<Route> routes_;
  Nodes attached_ = 0;
  // Whose messages can go to the application in a batch, and kRoutine. Anything but a new message
  // from USB clears it, and the courier sets it again.
  detail::Relaxed<Nodes> batch_sources_;
  RouterCounters counters_;
};

}  // namespace sysex
