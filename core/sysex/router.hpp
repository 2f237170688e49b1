// Public. The hand-over from interrupts to the main loop: a FIFO and a route table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "sysex/message.hpp"
#include "sysex/message_queue.hpp"

namespace sysex {

/// The values are those of the C API's router_result_t.
enum class [[nodiscard]] RouteResult : std::int8_t{kOk = 0, kFull = -1, kInvalid = -2};

struct RouterCounters {
  std::uint32_t refused = 0;   ///< not queued: no room, or not a valid message
  std::uint32_t unrouted = 0;  ///< drained, as no handler is connected to their source
};

/// One row of the route table.
class Route {
  friend class Router;
  Handler* handler_ = nullptr;
  std::uint32_t destinations_ = 0;
  std::uint32_t streaming_to_ = 0;  // those that claimed the source's current long SysEx
};

/// Not interrupt-safe by itself, except for dispatch(); Engine adds the locking.
class Router {
 public:
  /// `routes` has a row for each node, kMaxNodes at most. Both spans must outlive the router.
  Router(std::span<Route> routes, std::span<std::uint8_t> queue_memory);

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
    return queue_.room() >= memory_for(bytes, pieces, routes_.size());
  }

  /// Copies the message into the queue.
  RouteResult send(const Message& message);
  /// The same for a caller that has asked has_room(), for a node that exists.
  void send_with_room(const Message& message) {
    enqueue(MessageQueue::header_of(message), message.bytes.data());
  }

  void count_refusal() { ++counters_.refused; }

  /// True if a handler that is connected to `source` wants this long SysEx.
  bool claims(Node source, Bytes head) const { return claimants(source, head) != 0; }

  std::size_t queued() const { return queue_.size(); }
  Message front() const { return queue_.front(); }

  /// Offers front() to those of its destinations that have not taken it yet. Returns true once all
  /// have; then pop() it.
  bool dispatch(const Message& message);
  void pop() { queue_.pop(); }

  void announce_bus_reset();

  const RouterCounters& counters() const { return counters_; }

 private:
  void enqueue(std::uint32_t header, const std::uint8_t* bytes);
  bool is_routed(std::size_t source) const {
    return (routes_[source].destinations_ & attached_) != 0;
  }
  std::uint32_t claimants(Node source, Bytes head) const;
  std::uint32_t recipients(const Message& message);

  MessageQueue queue_;
  std::span<Route> routes_;
  std::uint32_t attached_ = 0;
  std::uint32_t yet_to_take_ = 0;
  RouterCounters counters_;
};

}  // namespace sysex
