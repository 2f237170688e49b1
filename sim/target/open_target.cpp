#include "sim/target/open_target.hpp"

#include "sim/base/text.hpp"
#include "sim/bus/sim_device.hpp"
#include "sim/target/adapter_device.hpp"

namespace sysexbench {

std::unique_ptr<Target> open_target(std::string_view name, const TargetOptions& options) {
  if (name == "sim") {
    return std::make_unique<VirtualBus>(
        std::make_unique<SimDevice>(sim_options_for(options.bus.faults)), options.bus);
  }
  const std::string_view kind = name.substr(0, name.find(':') + 1);
  const std::string rest(trim(name.substr(kind.size())));
  if (kind != "exec:" || rest.empty()) {
    throw Error("'{}' is not a target; use sim or exec:COMMAND", name);
  }
  for (const Fault& fault : options.bus.faults) {
    if (is_device_fault(fault.kind)) throw Error("the fault {} needs sim", name_of(fault.kind));
  }
  return std::make_unique<VirtualBus>(std::make_unique<AdapterDevice>(rest, options.reply_timeout),
                                      options.bus);
}

Declaration learn_declaration(Target& target, const std::vector<std::string>& facts) {
  Declaration declaration = target.declaration().value_or(Declaration{});
  for (const std::string& fact : facts) declare(declaration, fact);
  return declaration;
}

}  // namespace sysexbench
