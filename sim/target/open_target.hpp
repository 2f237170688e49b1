#pragma once

#include <memory>
#include <string_view>

#include "sim/bus/virtual_bus.hpp"
#include "sim/target/target.hpp"

namespace sysexbench {

struct TargetOptions {
  BusOptions bus{};
  Millis reply_timeout{5000};  ///< on the wall clock, for one line from an adapter
};

/// Opens a target by the name that the command line gives it, or throws Error.
std::unique_ptr<Target> open_target(std::string_view name, const TargetOptions& options = {});

/// What the target declares, amended by the user's KEY=VALUE `facts`.
Declaration learn_declaration(Target& target, const std::vector<std::string>& facts = {});

}  // namespace sysexbench
