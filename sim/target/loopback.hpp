#pragma once

#include "sim/target/target.hpp"
#include "sysex/protocol/bench_control.hpp"

namespace sysexbench {

/// Switches a reference device's loopback. Other devices ignore the message.
void switch_loopback(Target& target, sysex::bench_control::Loopback mode);

/// Switches it off again at the end of a scope, on a device that is real or stays open.
class LoopbackGuard {
 public:
  LoopbackGuard(Target& target, bool is_used, bool stays_open = false)
      : target_(&target), is_needed_(is_used && (stays_open || target.abilities().is_real)) {}
  ~LoopbackGuard();
  LoopbackGuard(const LoopbackGuard&) = delete;
  LoopbackGuard& operator=(const LoopbackGuard&) = delete;

 private:
  Target* target_;
  bool is_needed_;
};

}  // namespace sysexbench
