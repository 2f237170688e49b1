#pragma once

#include <iosfwd>

#include "sim/target/device.hpp"

namespace sysexbench {

/// The adapter's side of the protocol, until the input ends. Once the device has failed, or if it
/// already has, that is the reply to every request but hello.
void serve_adapter(Device& device, const std::string& facts, std::optional<TargetFailure> failure,
                   std::istream& requests, std::ostream& replies);

}  // namespace sysexbench
