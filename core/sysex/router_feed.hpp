// Public. The receiver sink that queues everything in a router.
#pragma once

#include <cstddef>

#include "sysex/receiver.hpp"
#include "sysex/router.hpp"

namespace sysex {

class RouterFeed {
 public:
  /// Cable n becomes node `first` + n, which the router has to have.
  RouterFeed(Router& router, Node first)
      : router_(&router), line_(&router.input_line(first)), first_(first) {
    line_->room_for_a_packet =
        static_cast<std::uint8_t>(router.room_for(kPacketPayload, kMaxDeliveriesPerPacket));
  }

  SYSEX_INLINE bool has_room(std::size_t bytes) const {
    return line_->queue.has_room(bytes + line_->room_for_a_packet - kPacketPayload);
  }
  bool claims(Cable cable, Bytes head) const { return router_->claims(node_for(cable), head); }
  SYSEX_TINY void deliver(Cable cable, Part part, Bytes bytes) {
    router_->enqueue(*line_, MessageQueue::header_of({node_for(cable), part, bytes}), bytes.data());
  }

  // Internal from here on.
  SYSEX_TINY detail::Line& short_cut() { return *line_; }

 private:
  Node node_for(Cable cable) const { return node_at(index_of(first_) + index_of(cable)); }

  Router* router_;
  detail::Line* line_;
  Node first_;
};

}  // namespace sysex
