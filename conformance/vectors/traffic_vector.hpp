#pragma once

#include <map>

#include "conformance/script.hpp"
#include "sim/target/declaration.hpp"

namespace sysexbench::conformance {

/// Makes a regression test of recorded traffic: a case for each device and direction, which sends
/// those packets and expects what the reference model makes of them.
class TrafficVector {
 public:
  /// The default firmware's.
  static Declaration default_limits() { return {4, 256, Millis{1000}}; }

  /// A case insists on one of the `limits` only if its outcome depends on it.
  explicit TrafficVector(Declaration limits = default_limits()) : limits_(std::move(limits)) {}

  /// Throws Error once there is more than a vector can hold.
  void add(const Transfer& transfer);

  /// Case ids are made of `name`. Throws Error if there has been no traffic.
  std::string text(std::string_view name) const;

 private:
  struct Stream {
    Script input;
    Duration latest{};
  };

  Declaration limits_;
  std::map<std::pair<DeviceId, Direction>, Stream> streams_;
  std::size_t size_ = 0;
};

}  // namespace sysexbench::conformance
