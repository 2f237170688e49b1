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
    bool is_streaming_ = false;
    bool has_lent_ = false;  // the transmitter reads the message where the router keeps it
    Node source_{};
    std::uint8_t serial_ = 0;
  };

  UsbForwarder(Output& output, std::span<Lane> lanes) : output_(&output), lanes_(lanes) {}

  /// Sends to the cable that `destination` stands for. Like any handler, it wants to be called
  /// with the same message until it returns true.
  bool handle(Node destination, const Message& message) override;
  bool claims(Node /*source*/, Bytes /*head*/) const override { return true; }

  /// Messages that could not be sent on.
  std::uint32_t dropped() const { return dropped_; }

 private:
  bool begin(Cable cable, Lane& lane, const Message& message);
  bool go_on(Cable cable, Lane& lane, const Message& message);
  bool is_done_with_loan(Cable cable, Lane& lane);

  Output* output_;
  std::span<Lane> lanes_;
  std::uint32_t dropped_ = 0;
};

}  // namespace sysex
