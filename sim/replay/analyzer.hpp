#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <tuple>

#include "sim/base/event.hpp"
#include "sim/base/transfer.hpp"

namespace sysexbench {

inline constexpr Millis kLongestTimeout{1'000'000};

/// The firmware that the traffic is replayed as.
struct AnalyzerConfig {
  std::size_t cables = sysex::kMaxCables;
  std::size_t max_sysex = 0;  ///< 0 for any length up to kMaxSysexBytes
  Millis timeout{1000};       ///< 0 for none; kLongestTimeout at most
  bool sysex_survives_interruption = false;
  bool with_packets = false;
};

class EndpointAnalyzer;

/// Turns transfers into events by running the core's receiver for each device and direction, on
/// the transfers' own times.
class Analyzer {
 public:
  Analyzer(const AnalyzerConfig& config, EventSink& sink);
  ~Analyzer();

  /// Throws Error for a SysEx beyond the limit.
  void feed(const Transfer& transfer);

  /// Reports the timeouts that fall before `time`, in order.
  void advance_to(Duration time);

  /// The input ends: what is still open has timed out or is unfinished.
  void finish(Duration time);

 private:
  using Key = std::tuple<DeviceId, Direction, std::uint8_t>;

  EndpointAnalyzer& endpoint_for(const Transfer& transfer);

  AnalyzerConfig config_;
  EventSink* sink_;
  std::map<Key, std::unique_ptr<EndpointAnalyzer>> endpoints_;
  std::size_t collected_bytes_ = 0;
  Duration next_deadline_ = Duration::max();  // nothing times out until after this
};

}  // namespace sysexbench
