#pragma once

#include <memory>
#include <string_view>

#include "sim/bus/virtual_bus.hpp"
#include "sim/target/target.hpp"

namespace sysexbench {

/// Opens a target by the name that the command line gives it, or throws Error.
std::unique_ptr<Target> open_target(std::string_view name, const BusOptions& options = {});

}  // namespace sysexbench
