// What an echo device has to send back, worked out a byte at a time. Its CMake target cannot see
// the core, so that the two can disagree.
#pragma once

#include <array>
#include <chrono>
#include <optional>
#include <utility>

#include "conformance/model/expectation.hpp"
#include "conformance/model/wire.hpp"

namespace sysexbench::conformance {

class ReferenceModel {
 public:
  using Time = std::chrono::microseconds;

  struct Limits {
    std::size_t cables = 1;
    std::size_t max_sysex = 0;  ///< 0 for no limit
    Time timeout{};             ///< 0 for none
    Time doubt{};               ///< a gap this close to the timeout may go either way
  };

  explicit ReferenceModel(const Limits& limits) : limits_(limits) {}

  /// `held` is how long the device has refused input so far, which it need not count as a gap.
  void receive(std::span<const std::uint8_t> transfer, Time now, Time held = {});

  /// The host has stopped reading for long: all that is not yet echoed may be lost.
  void excuse_losses();
  void reset() { cables_ = {}; }
  void set_max_sysex(std::size_t max_sysex) { limits_.max_sysex = max_sysex; }

  std::vector<Expectation> take_expectations() { return std::exchange(expectations_, {}); }

 private:
  struct CableState {
    wire::Message sysex;  // empty if none is open
    Demand demand = Demand::kExpect;
    Time latest_byte_at{};
    Time held_by_then{};
    wire::Message running;  // the status and data bytes that came singly

    // What another stack may make of the same input.
    bool may_have_running_status = false;
    bool is_out_of_step = false;  // stray data may have shifted its running status
    bool is_confused = false;     // malformed input: anything may be open in it
  };

  void take(const wire::EventPacket& packet, bool is_in_doubt);
  void take_for_any_cable();
  void take_sysex_packet(const wire::EventPacket& packet);
  void take_message_packet(const wire::EventPacket& packet);
  void take_single(std::uint8_t byte);
  void take_message(std::span<const std::uint8_t> message);

  void begin();
  void add(std::uint8_t byte);
  void end();
  void interrupt();
  void take_stray_data();
  void note_status(std::uint8_t status);
  void check_timeout();
  void emit(std::span<const std::uint8_t> message, Demand demand);
  void allow(Expectation::Shape shape);
  CableState& cable() { return cables_[cable_]; }

  Limits limits_;
  std::array<CableState, wire::kCables> cables_;
  std::vector<Expectation> expectations_;

  // Of the packet at hand.
  std::size_t cable_ = 0;
  Time now_{};
  Time held_{};
  bool is_flawed_ = false;
};

}  // namespace sysexbench::conformance
