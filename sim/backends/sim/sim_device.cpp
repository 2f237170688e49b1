#include "sim/backends/sim/sim_device.hpp"

#include "sim/backends/sim/eeprom_model.hpp"
#include "sim/backends/sim/flash_model.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sysex/storage/flash_eeprom.hpp"

namespace sysexbench {
namespace {

constexpr Millis kPeriodicInterval{10};

// Zero if there is no such fault.
Millis duration_of(const std::vector<Fault>& faults, FaultKind kind) {
  const auto found = std::find_if(faults.begin(), faults.end(),
                                  [&](const Fault& fault) { return fault.kind == kind; });
  return found == faults.end() ? Millis{} : found->duration;
}

sysex::ReferenceConfig reference_config(const SimOptions& options) {
  return {.board = {.board = "sysexbench simulator",
                    .flash_bytes = 1024 * 1024,
                    .ram_bytes = 128 * 1024},
          .patches = options.patches};
}

}  // namespace

// All that a power cut wipes.
struct SimDevice::Firmware {
  Firmware(const SimOptions& options, VirtualEndpoints& endpoints, DeviceMemory& memory)
      : chips(memory.image, memory.faults, endpoints.now()),
        flash(memory.image, memory.faults, endpoints.now()),
        scratch(options.patches.patch_size),
        engine(endpoints, options.engine, Logger{{}, &endpoints}),
        application(engine,
                    memory.image.kind == StoreKind::kFlash
                        ? static_cast<sysex::PatchStorage&>(flash_eeprom)
                        : bank_stick,
                    reference_config(options)) {}

  EepromModel chips;
  FlashModel flash;
  ByteVector scratch;
  sysex::BankStick bank_stick{chips};
  sysex::FlashEeprom flash_eeprom{flash, scratch};
  Engine engine;
  sysex::ReferenceDevice application;
};

void SimDevice::Logger::on_finding(Cable cable, sysex::Finding finding, Bytes dropped) const {
  if (!log::is_enabled()) return;
  log::warning("{} s, sim cable {}: {}{}", seconds_text(endpoints->now()), sysex::index_of(cable),
               sysex::name_of(finding), dropped.empty() ? "" : ", SysEx dropped");
}

SimDevice::SimDevice(const SimOptions& options)
    : options_(options),
      main_loop_period_(duration_of(options.faults, FaultKind::kSlowConsumer)),
      endpoints_(
          -static_cast<sysex::Ticks>(duration_of(options.faults, FaultKind::kTickWrap).count())),
      memory_(options.memory, WriteFaults(options.faults, options.seed)),
      patch_header_(to_vector(options.patches.header)) {
  options_.patches.header = patch_header_;
  firmware_ = std::make_unique<Firmware>(options_, endpoints_, memory_);
}

SimDevice::~SimDevice() = default;

SimDevice::Engine& SimDevice::engine() { return firmware_->engine; }
sysex::ReferenceDevice& SimDevice::application() { return firmware_->application; }

void SimDevice::press(sysex::Button button) {
  application().panel().press(button);
  after_interrupt();
}

void SimDevice::set_faults(const std::vector<Fault>& faults) {
  const Millis until_wrap = duration_of(faults, FaultKind::kTickWrap);
  if (until_wrap != Millis{} && until_wrap != duration_of(options_.faults, FaultKind::kTickWrap))
    endpoints_.set_ticks(-static_cast<sysex::Ticks>(until_wrap.count()));
  options_.faults = faults;
  main_loop_period_ = duration_of(faults, FaultKind::kSlowConsumer);
  memory_.faults.replace(faults);
}

bool SimDevice::out(Bytes packet) {
  if (!endpoints_.take_out_token()) return false;
  if (engine().on_out_transfer(packet)) endpoints_.resume_out();
  after_interrupt();
  return true;
}

std::optional<Bytes> SimDevice::in() {
  const std::optional<Bytes> data = endpoints_.take_in_data();
  if (data) {
    engine().on_in_complete();
    after_interrupt();
  }
  return data;
}

void SimDevice::reset() {
  endpoints_.reset();
  engine().on_bus_reset();
  run_main_loop();  // enumeration gives even the slowest main loop the time
}

void SimDevice::tick(Duration duration) {
  const Duration end = endpoints_.now() + duration;
  const Duration longest_timer =
      Millis(std::max(options_.engine.receive_timeout, options_.engine.transmit.timeout)) +
      2 * kPeriodicInterval + main_loop_period_;
  while (endpoints_.now() < end) {
    Duration step = end - endpoints_.now();
    const bool awaits_host = endpoints_.has_in_data() && main_loop_period_ == Duration{};
    if (!is_idle() && !awaits_host) {
      step = std::min<Duration>(step, Millis{1});
    } else if (endpoints_.now() < latest_activity_ + longest_timer) {
      step = std::min<Duration>(step, kPeriodicInterval);
    }
    endpoints_.advance(step);
    if (endpoints_.now() < next_main_loop_) continue;
    next_main_loop_ = endpoints_.now() + main_loop_period_;
    if (endpoints_.now() >= next_periodic_task_) {
      next_periodic_task_ = endpoints_.now() + kPeriodicInterval;
      engine().periodic();
    }
    run_main_loop();
  }
}

std::vector<Complaint> SimDevice::take_complaints() {
  std::vector<Complaint> complaints = endpoints_.take_complaints();
  for (const FaultKind kind : memory_.faults.take_struck()) {
    complaints.push_back({name_of(kind),
                          kind == FaultKind::kPowerCut
                              ? "the power failed during a write, and the device started again"
                              : "a write to its memory took only in part",
                          {},
                          true});
    log::info("{} s, fault {}", seconds_text(endpoints_.now()), name_of(kind));
  }
  return complaints;
}

bool SimDevice::is_idle() const {
  const Engine& core = firmware_->engine;
  return core.router().queued() == 0 && !core.transmitter().has_work() &&
         !firmware_->application.is_busy() && !endpoints_.has_in_data();
}

void SimDevice::after_interrupt() {
  latest_activity_ = endpoints_.now();
  if (main_loop_period_ == Duration{}) run_main_loop();
}

// A real main loop goes round many times between two transactions.
void SimDevice::run_main_loop() {
  while (engine().process() || application().poll()) latest_activity_ = endpoints_.now();
  if (memory_.faults.is_power_off()) {
    memory_.faults.restore_power();
    endpoints_.reset();
    firmware_ = std::make_unique<Firmware>(options_, endpoints_, memory_);
  }
  // Not in mid-write, but before the host can see an acknowledgement.
  if (endpoints_.has_in_data() || engine().router().queued() == 0) memory_.save();
}

}  // namespace sysexbench
