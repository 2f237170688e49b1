#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "sim/target/device.hpp"
#include "sysex/packet.hpp"

namespace sysexbench {

/// The USB peripheral and the tick counter, as an engine's Port. Like the hardware it reads an IN
/// buffer only when the host asks; unlike it, it complains of misuse.
class VirtualEndpoints {
 public:
  explicit VirtualEndpoints(sysex::Ticks first_tick = 0) : first_tick_(first_tick) {}

  // The firmware's side.
  sysex::Ticks now_ms() const { return first_tick_ + static_cast<sysex::Ticks>(now_ / Millis{1}); }
  static std::uint32_t lock() { return 0; }
  static void unlock(std::uint32_t /*token*/) {}
  void transmit(Bytes transfer);
  void resume_out() { is_out_armed_ = true; }

  // The bus's side.
  const Duration& now() const { return now_; }
  void set_ticks(sysex::Ticks ticks) { first_tick_ += ticks - now_ms(); }
  void advance(Duration duration) { now_ += duration; }
  /// Disarms the OUT endpoint, and returns whether it was armed.
  bool take_out_token() { return std::exchange(is_out_armed_, false); }
  bool has_in_data() const { return in_flight_.has_value(); }
  /// Completes the IN transfer, if there is one. The bytes are valid until the next call.
  std::optional<Bytes> take_in_data();
  void reset();

  std::vector<Complaint> take_complaints() { return std::exchange(complaints_, {}); }

 private:
  sysex::Ticks first_tick_;
  Duration now_{};
  bool is_out_armed_ = true;
  std::optional<Bytes> in_flight_;
  std::array<std::uint8_t, sysex::kTransferSize> as_handed_over_{};
  std::array<std::uint8_t, sysex::kTransferSize> as_read_{};
  std::vector<Complaint> complaints_;
};

}  // namespace sysexbench
