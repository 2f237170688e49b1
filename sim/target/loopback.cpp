#include "sim/target/loopback.hpp"

#include "sim/base/packetizer.hpp"

namespace sysexbench {

void switch_loopback(Target& target, sysex::bench_control::Loopback mode) {
  constexpr Millis kTimeToSwitch{50};
  target.send_setup(packetize(Cable{0}, sysex::bench_control::set_loopback(mode)));
  if (wait_until_sent(target, std::chrono::seconds(10))) target.wait(kTimeToSwitch);
}

LoopbackGuard::~LoopbackGuard() {
  if (!is_needed_) return;
  try {
    target_->set_reading(true);
    target_->discard_unsent();
    switch_loopback(*target_, sysex::bench_control::Loopback::kOff);
  } catch (const std::exception&) {
    return;  // it is gone, and will come back with the loopback off
  }
}

}  // namespace sysexbench
