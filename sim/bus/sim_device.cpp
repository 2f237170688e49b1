#include "sim/bus/sim_device.hpp"

#include "sim/base/log.hpp"
#include "sim/base/text.hpp"

namespace sysexbench {
namespace {

constexpr Millis kPeriodicInterval{10};

}  // namespace

SimOptions sim_options_for(const std::vector<Fault>& faults) {
  SimOptions options;
  for (const Fault& fault : faults) {
    if (fault.kind == FaultKind::kSlowConsumer) options.main_loop_period = fault.duration;
    if (fault.kind == FaultKind::kTickWrap)
      options.first_tick = -static_cast<sysex::Ticks>(fault.duration.count());
  }
  return options;
}

void SimDevice::Logger::on_finding(Cable cable, sysex::Finding finding, Bytes dropped) const {
  if (!log::is_enabled()) return;
  log::warning("{} s, sim cable {}: {}{}", seconds_text(endpoints->now()), sysex::index_of(cable),
               sysex::name_of(finding), dropped.empty() ? "" : ", SysEx dropped");
}

SimDevice::SimDevice(const SimOptions& options)
    : options_(options),
      endpoints_(options.first_tick),
      engine_(endpoints_, options.engine, Logger{{}, &endpoints_}) {
  engine_.attach(Engine::kApplication, &application_);
}

bool SimDevice::out(Bytes packet) {
  if (!endpoints_.take_out_token()) return false;
  if (engine_.on_out_transfer(packet)) endpoints_.resume_out();
  after_interrupt();
  return true;
}

std::optional<Bytes> SimDevice::in() {
  const std::optional<Bytes> data = endpoints_.take_in_data();
  if (data) {
    engine_.on_in_complete();
    after_interrupt();
  }
  return data;
}

void SimDevice::reset() {
  endpoints_.reset();
  engine_.on_bus_reset();
  run_main_loop();  // enumeration gives even the slowest main loop the time
}

void SimDevice::tick(Duration duration) {
  const Duration end = endpoints_.now() + duration;
  const Duration longest_timer =
      Millis(std::max(options_.engine.receive_timeout, options_.engine.transmit.timeout)) +
      2 * kPeriodicInterval + options_.main_loop_period;
  while (endpoints_.now() < end) {
    Duration step = end - endpoints_.now();
    const bool awaits_host = endpoints_.has_in_data() && options_.main_loop_period == Duration{};
    if (!is_idle() && !awaits_host) {
      step = std::min<Duration>(step, Millis{1});
    } else if (endpoints_.now() < latest_activity_ + longest_timer) {
      step = std::min<Duration>(step, kPeriodicInterval);
    }
    endpoints_.advance(step);
    if (endpoints_.now() < next_main_loop_) continue;
    next_main_loop_ = endpoints_.now() + options_.main_loop_period;
    if (endpoints_.now() >= next_periodic_task_) {
      next_periodic_task_ = endpoints_.now() + kPeriodicInterval;
      engine_.periodic();
    }
    run_main_loop();
  }
}

std::optional<Declaration> SimDevice::declaration() const {
  return Declaration{Engine::kCables, engine_.receiver().max_sysex(),
                     Millis(options_.engine.receive_timeout), "sysexbench"};
}

bool SimDevice::is_idle() const {
  return engine_.router().queued() == 0 && !engine_.transmitter().has_work() &&
         !endpoints_.has_in_data();
}

void SimDevice::after_interrupt() {
  latest_activity_ = endpoints_.now();
  if (options_.main_loop_period == Duration{}) run_main_loop();
}

// A real main loop goes round many times between two transactions.
void SimDevice::run_main_loop() {
  while (engine_.process()) latest_activity_ = endpoints_.now();
}

}  // namespace sysexbench
