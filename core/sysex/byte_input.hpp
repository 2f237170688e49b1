// Public. A node that is fed a MIDI byte stream with running status, such as a DIN port.
#pragma once

#include <cstddef>
#include <cstdint>

#include "sysex/receiver.hpp"
#include "sysex/router_feed.hpp"

namespace sysex {

/// Hold the engine's lock around each call. `kMaxSysex` must not exceed the engine's own.
template <std::size_t kMaxSysex = 256>
class ByteInput {
 public:
  ByteInput(Router& router, Node node, Ticks timeout = 1000)
      : wire_{RouterFeed(router, node)},
        receiver_({.cables = 1, .max_sysex = kMaxSysex, .timeout = timeout}, storage_.memory(),
                  wire_, LossCounter{{}, &router}) {}
  ByteInput(const ByteInput&) = delete;
  ByteInput& operator=(const ByteInput&) = delete;

  /// A wire cannot be held off. Without room in the router the byte's message is dropped and
  /// counted, and the result is false. Running status outlives that.
  bool receive(std::uint8_t byte, Ticks now) {
    const bool is_of_sysex =
        state().state() == RxState::kAccumulating && (is_data(byte) || byte == kSysexEnd);
    const bool costs_sysex = is_of_sysex && !wire_.feed.has_room(state().buffered() + 1);
    if (costs_sysex) receiver_.input_lost(Cable{0}, now);
    wire_.has_overrun = false;
    static_cast<void>(receiver_.receive(Packet(Cable{0}, Cin::kSingleByte, byte), now));

    const LossCounter& counter = receiver_.observer();
    if (wire_.has_overrun) counter.count(&detail::WireLosses::overrun);
    if (costs_sysex || wire_.has_overrun) counter.router->count_refusal();
    return !costs_sysex && !wire_.has_overrun;
  }

  void poll(Ticks now) { receiver_.poll(now); }
  const RxCable& state() const { return storage_.cables[0]; }

 private:
  // The sink. It never says that it is full, so that the receiver sees every byte.
  struct Wire {
    static bool has_room(std::size_t /*bytes*/) { return true; }
    bool claims(Cable cable, Bytes head) const { return feed.claims(cable, head); }
    void deliver(Cable cable, Part part, Bytes bytes) {
      has_overrun = part == Part::kWhole && !feed.has_room(bytes.size());
      if (!has_overrun) feed.deliver(cable, part, bytes);
    }

    RouterFeed feed;
    bool has_overrun = false;
  };

  struct LossCounter : NoObserver {
    void on_finding(Cable /*cable*/, Finding finding, Bytes /*dropped*/) const {
      count(costs_a_sysex(finding) ? &detail::WireLosses::broken : &detail::WireLosses::malformed);
    }
    void count(std::uint32_t detail::WireLosses::*kind) const {
      if (detail::SideLines* const lines = router->side_lines()) ++(lines->wire_losses.*kind);
    }

    Router* router;
  };

  Wire wire_;
  ReceiverStorage<1, kMaxSysex> storage_;
  Receiver<Wire, LossCounter> receiver_;
};

}  // namespace sysex
