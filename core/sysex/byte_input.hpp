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
      : router_(&router),
        feed_(router, node),
        receiver_({.cables = 1, .max_sysex = kMaxSysex, .timeout = timeout}, storage_.memory(),
                  feed_) {}
  ByteInput(const ByteInput&) = delete;
  ByteInput& operator=(const ByteInput&) = delete;

  /// A wire cannot be held off. Without room in the router the byte is refused and counted, and
  /// the message it belongs to is dropped rather than delivered with a hole.
  bool receive(std::uint8_t byte, Ticks now) {
    if (receiver_.receive(Packet(Cable{0}, Cin::kSingleByte, byte), now)) return true;
    router_->count_refusal();
    if (!is_real_time(byte)) receiver_.input_lost(Cable{0}, now);
    return false;
  }

  void poll(Ticks now) { receiver_.poll(now); }
  const RxCable& state() const { return storage_.cables[0]; }

 private:
  Router* router_;
  RouterFeed feed_;
  ReceiverStorage<1, kMaxSysex> storage_;
  Receiver<RouterFeed> receiver_;
};

}  // namespace sysex
