#include "sim/backends/live_target.hpp"

#include <thread>

#include "sim/os/interrupt.hpp"
#include "sysex/packet.hpp"

namespace sysexbench {

void LiveTarget::wait(Duration duration) {
  constexpr Millis kLongestStep{1};
  constexpr Millis kLongWait{100};
  const Duration end = now() + duration;
  do {
    // Short waits go on, so that things can still be put back after Ctrl-C.
    if (duration > kLongWait) interrupt::check();
    const Duration step = std::clamp<Duration>(end - now(), {}, kLongestStep);
    if (!why_gone_.empty()) {
      std::this_thread::sleep_for(step);
      try_to_reconnect();
      continue;
    }
    try {
      work(step);
    } catch (const DeviceGone& gone) {
      lose_connection(gone.what());
    }
  } while (now() < end);
}

void LiveTarget::restart() {
  constexpr Millis kTimeToComeBack{3000};
  for (const Duration end = now() + kTimeToComeBack; !why_gone_.empty() && now() < end;)
    wait(Millis{200});
  if (!why_gone_.empty()) throw Error("{}, and has not come back", why_gone_);
}

void LiveTarget::require_connection() const {
  if (!why_gone_.empty()) throw TargetFailure(TargetFailure::Kind::kCrash, why_gone_);
}

void LiveTarget::lose_connection(std::string_view why) {
  why_gone_ = why;
  disconnect();
  notify(Transfer{.time = now(), .device = kTargetDevice, .kind = Transfer::Kind::kReset});
  throw TargetFailure(TargetFailure::Kind::kCrash, why_gone_);
}

void LiveTarget::try_to_reconnect() {
  if (now() < next_attempt_at_) return;
  next_attempt_at_ = now() + Millis{250};
  try {
    connect();
  } catch (const Error&) {
    return disconnect();
  }
  why_gone_.clear();
  notify(
      Event{.type = EventType::kWarning, .time = now(), .text = "the device is connected again"});
}

void LiveTarget::notify_packets(Direction direction, Bytes packets) {
  for (; !packets.empty();
       packets = packets.subspan(head_of(packets, sysex::kTransferSize).size())) {
    notify(Transfer{now(), kTargetDevice, direction, head_of(packets, sysex::kTransferSize)});
  }
}

Abilities LiveTarget::live_abilities() const {
  return {.is_real = true,
          .tolerance = options_.tolerance,
          .longest_wait = Millis{10'000},
          .may_overwrite = false};
}

}  // namespace sysexbench
