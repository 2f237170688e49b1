// Public. The router's way out to USB: sends queued messages on, streamed ones included.
#pragma once

#include <cstdint>
#include <span>

#include "sysex/message.hpp"
#include "sysex/output.hpp"

namespace sysex {

class UsbForwarder final : public Handler {
 public:
  /// What is being forwarded on one cable.
  class Lane {
    friend class UsbForwarder;
    const std::uint8_t* lent_ = nullptr;  // the transmitter reads it where the router keeps it
    bool is_streaming_ = false;
    Node source_{};
    std::uint8_t serial_ = 0;
  };

  UsbForwarder(Output& output, std::span<Lane> lanes) : output_(&output), lanes_(lanes) {}

  /// Sends to the cable that `destination` stands for. Like any handler, it wants to be called
  /// with the same message until it returns true.
  bool handle(Node destination, const Message& message) override;
  bool claims(Node /*source*/, Bytes /*head*/) const override { return true; }
  void on_given_up(Node destination, const Message& message) override;

  /// Messages that could not be sent on.
  std::uint32_t dropped() const { return dropped_; }

 private:
  bool begin(Cable cable, Lane& lane, const Message& message);
  bool go_on(Cable cable, Lane& lane, const Message& message);
  bool is_done_with_loan(Cable cable, Lane& lane, const Message& message);
  bool is_streaming(Cable cable, const Lane& lane) const;
  bool share_a_queue(Node one, Node other) const;

  Output* output_;
  std::span<Lane> lanes_;
  std::uint32_t dropped_ = 0;
};

}  // namespace sysex
