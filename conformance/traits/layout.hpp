#pragma once

#include "conformance/model/wire.hpp"
#include "conformance/script.hpp"
#include "conformance/traits/avoidance.hpp"

namespace sysexbench::conformance {

/// Lays packets out in transfers and in time: as they were, but for the traits that have to go.
class Layout {
 public:
  explicit Layout(TraitLog& log) : log_(&log) {}

  /// `begins_message` and `is_within_sysex` are of the moment before the packet.
  void put(wire::EventPacket packet, bool begins_message, bool is_within_sysex);
  void end_transfer(Bytes left_over = {});
  void put(Step step);

  bool is_stalled() const { return is_stalled_; }
  Script take() { return std::move(script_); }

 private:
  void vary_if_repeated(wire::EventPacket& packet);
  bool goes_in_open_transfer(bool begins_message, bool is_within_sysex);

  TraitLog* log_;
  Script script_;
  std::vector<wire::EventPacket> packets_;
  bool has_transfer_ended_ = true;
  bool is_stalled_ = false;
  Millis rested_for_{};
};

}  // namespace sysexbench::conformance
