#include "sim/target/open_target.hpp"

#include "sim/base/error.hpp"
#include "sim/bus/sim_device.hpp"

namespace sysexbench {

std::unique_ptr<Target> open_target(std::string_view name, const BusOptions& options) {
  if (name != "sim") throw Error("'{}' is not a target; use sim", name);
  return std::make_unique<VirtualBus>(std::make_unique<SimDevice>(sim_options_for(options.faults)),
                                      options);
}

}  // namespace sysexbench
