#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include "sim/base/event.hpp"

namespace sysexbench {

struct Tally {
  std::uint64_t sysex = 0;
  std::uint64_t sysex_bytes = 0;
  std::uint64_t longest_sysex = 0;
  std::uint64_t midi = 0;
  /// Messages shown that are too long for the default firmware, or on a cable that it lacks.
  std::uint64_t default_firmware_drops = 0;
  std::map<std::string, std::uint64_t, std::less<>> findings;

  std::uint64_t finding_count() const;
  Tally& operator+=(const Tally& other);
};

/// Counts events for each cable.
class Summary final : public EventSink {
 public:
  void on_event(const Event& event) override;

  const std::map<Lane, Tally>& lanes() const { return lanes_; }
  Tally total() const;
  Tally total(Direction direction) const;

 private:
  std::map<Lane, Tally> lanes_;
};

}  // namespace sysexbench
