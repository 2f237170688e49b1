#pragma once

#include "sim/target/target.hpp"

namespace sysexbench {

/// Bytes a second on a 5-pin cable, in which any port may end.
inline constexpr std::size_t kMidiCableRate = 3125;

/// Thrown within a live target, which makes a TargetFailure of it.
class DeviceGone : public Error {
 public:
  using Error::Error;
};

struct LiveOptions {
  Millis tolerance{50};                           ///< by how much a pause may be off
  std::size_t bytes_per_second = kMidiCableRate;  ///< through MIDI ports
};

/// What targets on the wall clock share: time, and being unplugged. That throws TargetFailure once;
/// after it, waiting looks for the device again.
class LiveTarget : public Target {
 public:
  void wait(Duration duration) final;
  Duration now() const final {
    return std::chrono::duration_cast<Duration>(Clock::now() - opened_at_);
  }
  void restart() final;

 protected:
  explicit LiveTarget(const LiveOptions& options) : options_(options) {}

  /// Moves what can be moved, and may block for up to `patience`. Throws DeviceGone.
  virtual void work(Duration patience) = 0;
  virtual void connect() = 0;
  virtual void disconnect() noexcept = 0;

  /// Throws TargetFailure while it is unplugged.
  void require_connection() const;
  [[noreturn]] void lose_connection(std::string_view why);
  void notify_packets(Direction direction, Bytes packets);
  Abilities live_abilities() const;

  LiveOptions options_;

 private:
  using Clock = std::chrono::steady_clock;

  void try_to_reconnect();

  Clock::time_point opened_at_ = Clock::now();
  std::string why_gone_;
  Duration next_attempt_at_{};
};

}  // namespace sysexbench
