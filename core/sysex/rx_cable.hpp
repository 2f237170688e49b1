// Public. The receiver's state for one cable: callers own it and may read it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "sysex/finding.hpp"
#include "sysex/midi.hpp"
#include "sysex/observer.hpp"
#include "sysex/running_status.hpp"

namespace sysex {

struct RxCounters {
  std::uint32_t sysex = 0;     ///< SysEx delivered whole
  std::uint32_t messages = 0;  ///< other messages delivered
  std::uint32_t dropped = 0;   ///< SysEx dropped, for any cause
  std::array<std::uint32_t, kFindingCount> findings{};

  constexpr std::uint32_t operator[](Finding finding) const {
    return findings[static_cast<std::size_t>(finding)];
  }
};

class RxCable {
 public:
  constexpr RxState state() const { return state_of(mode_); }
  /// Bytes in the buffer; of a streamed message, those since its latest chunk.
  constexpr std::size_t buffered() const { return length_; }
  constexpr Ticks latest_byte_at() const { return latest_byte_at_; }
  constexpr const RxCounters& counters() const { return counters_; }

 private:
  template <typename Sink, typename Observer>
  friend class Receiver;

  // The order matters: the last two predicates below are single comparisons.
  enum class Mode : std::uint8_t {
    kIdle,
    kStray,  // idle, in a run of bytes without a start that has had its finding
    kComplete,
    kDiscarding,
    kBuffering,
    kStreaming,
  };

  static constexpr RxState state_of(Mode mode) {
    if (mode >= Mode::kBuffering) return RxState::kAccumulating;
    if (mode == Mode::kDiscarding) return RxState::kError;
    return mode == Mode::kComplete ? RxState::kComplete : RxState::kIdle;
  }

  constexpr bool is_between_messages() const { return mode_ == Mode::kIdle && !running_.active(); }
  constexpr bool is_open() const { return mode_ >= Mode::kBuffering; }
  constexpr bool is_open_or_discarding() const { return mode_ >= Mode::kDiscarding; }

  std::uint32_t length_ = 0;
  Ticks latest_byte_at_ = 0;
  Mode mode_ = Mode::kIdle;
  RunningStatus running_;
  Cable id_{};
  RxCounters counters_;
};

}  // namespace sysex
