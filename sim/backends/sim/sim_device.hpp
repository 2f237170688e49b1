#pragma once

#include <memory>

#include "sim/backends/sim/device_memory.hpp"
#include "sim/bus/virtual_endpoints.hpp"
#include "sim/target/device.hpp"
#include "sysex/device/reference_device.hpp"
#include "sysex/engine.hpp"

namespace sysexbench {

struct SimOptions {
  sysex::EngineConfig engine{};
  sysex::patch::Dialect patches{};
  MemoryOptions memory{};

  /// Those that lie within the device are heeded.
  std::vector<Fault> faults{};
  std::uint64_t seed = 1;
};

/// The firmware core with the reference device, behind virtual endpoints.
class SimDevice final : public Device {
  struct Logger : sysex::NoObserver {
    const VirtualEndpoints* endpoints;
    void on_finding(Cable cable, sysex::Finding finding, Bytes dropped) const;
  };

 public:
  using Engine = sysex::Engine<VirtualEndpoints&, sysex::EngineSize{}, Logger>;

  /// Throws Error if its storage file cannot be used.
  explicit SimDevice(const SimOptions& options = {});
  ~SimDevice() override;

  bool out(Bytes packet) override;
  std::optional<Bytes> in() override;
  void tick(Duration duration) override;
  void reset() override;
  Duration quiet_for() const override { return is_idle() ? Duration::max() : Duration{}; }
  std::vector<Complaint> take_complaints() override;

  void press(sysex::Button button);

  /// Replaces the faults within the device. A tick counter that is to wrap jumps ahead.
  void set_faults(const std::vector<Fault>& faults);

  /// A power cut replaces these two.
  Engine& engine();
  sysex::ReferenceDevice& application();

  DeviceMemory& memory() { return memory_; }

 private:
  struct Firmware;

  bool is_idle() const;
  void after_interrupt();
  void run_main_loop();

  SimOptions options_;
  Duration main_loop_period_;  // zero for a main loop that keeps up with everything
  VirtualEndpoints endpoints_;
  DeviceMemory memory_;
  ByteVector patch_header_;
  std::unique_ptr<Firmware> firmware_;
  Duration next_periodic_task_{};
  Duration next_main_loop_{};
  Duration latest_activity_{};
};

}  // namespace sysexbench
