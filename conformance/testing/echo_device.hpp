// Test support: a USB-MIDI stack that owes nothing to the core, and can be given flaws.
#pragma once

#include <deque>

#include "conformance/model/wire.hpp"
#include "conformance/testing/flaws.hpp"
#include "sim/target/device.hpp"

namespace sysexbench::testing {

class EchoDevice final : public Device {
 public:
  explicit EchoDevice(std::vector<Flaw> flaws, Choices choices = {});

  bool out(Bytes transfer) override;
  std::optional<Bytes> in() override;
  void tick(Duration duration) override;
  void reset() override;
  void restart() override { *this = EchoDevice(flaws_, choices_); }
  Duration quiet_for() const override;
  std::optional<Declaration> declaration() const override { return choices_.declaration; }

 private:
  using EventPacket = conformance::wire::EventPacket;
  using Message = conformance::wire::Message;

  struct Parser {
    Message sysex;
    Message running;
    Duration latest_byte_at{};
    std::size_t room_lost = 0;
  };

  bool has(Flaw flaw) const {
    return std::find(flaws_.begin(), flaws_.end(), flaw) != flaws_.end();
  }

  // echo_device_input.cpp
  void parse(Bytes transfer);
  void parse(const EventPacket& packet);
  void take_byte(std::uint8_t byte, int cin);
  void take_status(std::uint8_t status, int cin);
  void take_sysex_byte(std::uint8_t byte);
  void end_sysex();
  void expire(Parser& state, Duration now) const;
  Parser& parser() { return parsers_[has(Flaw::kCablesShareState) ? 0 : cable_]; }

  // echo_device.cpp
  void echo(Message message);
  void echo_sysex(const Message& message);
  void queue(int cin, Bytes bytes);
  bool is_stuck() const { return !output_.empty() && now_ - read_at_ > Millis{500}; }

  std::vector<Flaw> flaws_;
  Choices choices_;
  std::array<Parser, conformance::wire::kCables> parsers_;
  std::deque<ByteVector> input_;
  std::deque<EventPacket> output_;
  ByteVector in_flight_;
  EventPacket latest_queued_;
  std::size_t cable_ = 0;
  std::uint8_t sysex_count_ = 0;
  ByteVector latest_transfer_;
  Duration now_{};
  Duration read_at_{};
  std::optional<Duration> latest_message_at_;
  std::size_t messages_ = 0;
  bool is_deaf_ = false;
  bool was_busy_ = false;
  bool is_encoder_stuck_ = false;
};

}  // namespace sysexbench::testing
