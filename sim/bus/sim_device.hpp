#pragma once

#include <vector>

#include "sim/bus/device.hpp"
#include "sim/bus/faults.hpp"
#include "sim/bus/virtual_endpoints.hpp"
#include "sysex/device/reference_device.hpp"
#include "sysex/engine.hpp"

namespace sysexbench {

struct SimOptions {
  sysex::EngineConfig engine{};
  sysex::Ticks first_tick = 0;
  Duration main_loop_period{};  ///< zero for a main loop that keeps up with everything
};

/// The options that bring about those of the faults that lie within the device.
SimOptions sim_options_for(const std::vector<Fault>& faults);

/// The firmware core with the reference device, behind virtual endpoints.
class SimDevice final : public Device {
  struct Logger : sysex::NoObserver {
    const VirtualEndpoints* endpoints;
    void on_finding(Cable cable, sysex::Finding finding, Bytes dropped) const;
  };

 public:
  using Engine = sysex::Engine<VirtualEndpoints&, sysex::EngineSize{}, Logger>;

  explicit SimDevice(const SimOptions& options = {});

  bool out(Bytes packet) override;
  std::optional<Bytes> in() override;
  void tick(Duration duration) override;
  void reset() override;
  Duration quiet_for() const override { return is_idle() ? Duration::max() : Duration{}; }
  std::optional<Declaration> declaration() const override;
  std::vector<Complaint> take_complaints() override { return endpoints_.take_complaints(); }

  Engine& engine() { return engine_; }

 private:
  bool is_idle() const;
  void after_interrupt();
  void run_main_loop();

  SimOptions options_;
  VirtualEndpoints endpoints_;
  Engine engine_;
  sysex::ReferenceDevice application_{engine_.forwarder()};
  Duration next_periodic_task_{};
  Duration next_main_loop_{};
  Duration latest_activity_{};
};

}  // namespace sysexbench
