// Public. What the router carries, and what it hands it to.
#pragma once

#include <cstddef>
#include <cstdint>

#include "sysex/midi.hpp"

namespace sysex {

/// A place that messages come from and go to. USB cable n is node n; the application and the
/// user's own nodes follow the last cable.
enum class Node : std::uint8_t {};

inline constexpr std::size_t kMaxNodes = 32;

constexpr std::size_t index_of(Node node) { return static_cast<std::size_t>(node); }
constexpr Node node_at(std::size_t index) { return static_cast<Node>(index); }
constexpr Node node_of(Cable cable) { return node_at(index_of(cable)); }
constexpr Cable cable_of(Node node) { return cable_at(index_of(node)); }

struct Message {
  Node source{};
  Part part = Part::kWhole;
  Bytes bytes;
};

class Handler {
 public:
  /// Runs in the main loop. Return false if there is no room for it yet: the same message, at the
  /// same address, is then offered again before any other, and once the queue is full the host is
  /// held off.
  virtual bool handle(Node destination, const Message& message) = 0;

  /// Whether to stream a SysEx that outgrows the receive buffer; `head` is that buffer. Runs in
  /// the USB interrupt, and again in the main loop before the first part is handled.
  virtual bool claims(Node /*source*/, Bytes /*head*/) const { return false; }

  /// Runs in the main loop, after the messages that came before the reset.
  virtual void on_bus_reset() {}

  /// The message that it has been refusing will not be offered again; docs/engine.md says when.
  virtual void on_given_up(Node /*destination*/, const Message& /*message*/) {}

 protected:
  ~Handler() = default;
};

}  // namespace sysex
