#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/base/random.hpp"
#include "sim/bus/faults.hpp"

namespace sysexbench {

struct InjectedFault {
  Fault fault;
  std::string text;
};

/// Decides, repeatably from its seed, which transfers the faults hit.
class FaultInjector {
 public:
  FaultInjector(std::vector<Fault> faults, std::uint64_t seed);

  bool has_faults() const { return !faults_.empty(); }

  /// Damages the transfer in place. Faults of timing and resets are the caller's to carry out.
  std::vector<InjectedFault> strike(Direction direction, ByteVector& transfer);

 private:
  std::optional<std::string> inflict(const Fault& fault, ByteVector& transfer);

  std::vector<Fault> faults_;
  Random random_;
  std::array<std::uint64_t, 2> transfers_{};
};

}  // namespace sysexbench
