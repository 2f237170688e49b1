#pragma once

#include <array>
#include <cstdint>
#include <deque>

#include "sim/base/event.hpp"

namespace sysexbench {

struct Comparison {
  std::uint64_t same = 0;
  std::uint64_t different = 0;
  std::uint64_t missing = 0;
  std::uint64_t extra = 0;
};

/// Compares a target's replies with recorded ones, cable by cable, and reports the differences as
/// findings. It falls back into step at the next equal pair, so one lost reply is one finding.
/// Real-time messages depend on timing and are left out.
class ReplyComparer {
 public:
  explicit ReplyComparer(EventSink& findings) : findings_(&findings) {}

  void add_recorded(const Event& event, Duration now) { add(event, kRecorded, now); }
  void add_actual(const Event& event) { add(event, kActual, event.time); }

  /// Reports all that has found no equal.
  Comparison finish(Duration now);

 private:
  enum Side : std::uint8_t { kRecorded, kActual };
  struct Reply {
    ByteVector bytes;
    DeviceId device;
    Position position;
  };
  using Queues = std::array<std::deque<Reply>, 2>;

  void add(const Event& event, Side side, Duration now);
  void report_oldest(Cable cable, bool has_recorded, bool has_actual, Duration now);
  void report(Cable cable, std::size_t recorded, std::size_t actual, Duration now);

  EventSink* findings_;
  std::array<Queues, sysex::kMaxCables> unmatched_;
  Comparison comparison_;
};

}  // namespace sysexbench
