// Public. The receiver sink that queues everything in a router.
#pragma once

#include <cstddef>

#include "sysex/receiver.hpp"
#include "sysex/router.hpp"

namespace sysex {

class RouterFeed {
 public:
  /// Cable n becomes node `first` + n, which the router has to have.
  RouterFeed(Router& router, Node first) : router_(&router), first_(first) {}

  bool has_room(std::size_t bytes) const {
    return router_->has_room(bytes, kMaxDeliveriesPerPacket);
  }
  bool claims(Cable cable, Bytes head) const { return router_->claims(node_for(cable), head); }
  void deliver(Cable cable, Part part, Bytes bytes) {
    router_->send_with_room({node_for(cable), part, bytes});
  }

 private:
  Node node_for(Cable cable) const { return node_at(index_of(first_) + index_of(cable)); }

  Router* router_;
  Node first_;
};

}  // namespace sysex
