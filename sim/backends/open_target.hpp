#pragma once

#include <memory>
#include <string_view>

#include "sim/backends/live_target.hpp"
#include "sim/backends/sim/device_memory.hpp"
#include "sim/bus/virtual_bus.hpp"
#include "sysex/protocol/bench_control.hpp"
#include "sysex/protocol/patch_dump.hpp"

namespace sysexbench {

struct TargetOptions {
  BusOptions bus{};
  Millis reply_timeout{5000};  ///< on the wall clock, for one line from an adapter
  LiveOptions live{};
  std::string emulator{};  ///< by default, the sysexbench-emu beside this program

  // The simulated device.
  MemoryOptions memory{};
  std::optional<sysex::DataFormat> data_format{};
  std::optional<sysex::patch::Checksum> checksum{};
  ByteVector patch_header = to_vector(sysex::patch::kDefaultHeader);
  std::size_t patch_size = sysex::patch::Dialect{}.patch_size;
};

/// Opens a target by the name that the command line gives it, or throws Error.
std::unique_ptr<Target> open_target(std::string_view name, const TargetOptions& options = {});

/// Switches a reference device's loopback. Other devices ignore the message.
void switch_loopback(Target& target, sysex::bench_control::Loopback mode);

/// Switches it off again at the end of a scope, on a device that is real or stays open.
class LoopbackGuard {
 public:
  LoopbackGuard(Target& target, bool is_used, bool stays_open = false)
      : target_(&target), is_needed_(is_used && (stays_open || target.abilities().is_real)) {}
  ~LoopbackGuard();
  LoopbackGuard(const LoopbackGuard&) = delete;
  LoopbackGuard& operator=(const LoopbackGuard&) = delete;

 private:
  Target* target_;
  bool is_needed_;
};

/// What the target declares, amended by the user's KEY=VALUE `facts`.
Declaration learn_declaration(Target& target, const std::vector<std::string>& facts = {});

}  // namespace sysexbench
