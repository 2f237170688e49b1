// Internal. One queue of the router, and how far its first message has got.
#pragma once

#include <bit>

#include "sysex/message_queue.hpp"
#include "sysex/packet.hpp"

namespace sysex::detail {

/// A set of nodes, a bit for each.
using Nodes = std::uint32_t;

constexpr Nodes bit_of(Node node) { return Nodes{1} << index_of(node); }
constexpr bool holds(Nodes nodes, Node node) { return (nodes >> index_of(node) & 1U) != 0; }
constexpr Node first_of(Nodes nodes) {
  return node_at(static_cast<std::size_t>(std::countr_zero(nodes)));
}

struct Line {
  explicit Line(std::span<std::uint8_t> memory) : queue(memory) {}

  // The receiver's short cut for plain messages.
  SYSEX_TINY bool is_open_to(Cable cable) const { return holds(short_cut_for, node_of(cable)); }
  SYSEX_TINY bool try_deliver(Packet packet) {
    const std::uint32_t header = MessageQueue::header_of(node_of(packet.cable()), Part::kWhole, 0);
    return queue.try_push_word(MessageQueue::stamped(header, stamp), packet.payload(),
                               packet.size(), room_for_a_packet);
  }

  MessageQueue queue;
  Nodes short_cut_for = 0;             ///< the cables whose messages need nothing but a push
  std::uint8_t room_for_a_packet = 0;  ///< for all that one can cause, a buffered SysEx aside
  std::uint8_t stamp = 0;              ///< for the next message
  Node application{};                  ///< of the USB line: the node after its cables
  bool is_being_answered = false;  ///< a handler that refuses the first message has sent something
  Line* next = nullptr;

  // Counts of messages.
  std::size_t turns_left = 0;    ///< in this round; no more than were waiting when it began
  std::size_t before_reset = 0;  ///< those that are older than the latest bus reset

  // Of the first message.
  Nodes yet_to_take = 0;
  Nodes refused_by = 0;  ///< and has not taken it since; it may have been given up on
  Ticks refused_since = 0;
};

/// A message's stamp counts those that have joined the side lines before it, which is enough to
/// order all lines. `now` is the next message's stamp.
inline bool is_older(const Line& line, const Line& other, std::uint8_t now) {
  return static_cast<std::uint8_t>(now - line.queue.front_stamp()) >
         static_cast<std::uint8_t>(now - other.queue.front_stamp());
}

}  // namespace sysex::detail
