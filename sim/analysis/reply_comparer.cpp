#include "sim/analysis/reply_comparer.hpp"

#include <fmt/core.h>

#include "sim/base/hex.hpp"
#include "sim/base/text.hpp"

namespace sysexbench {
namespace {

// How far apart in order two equal replies may be and still be paired.
constexpr std::size_t kPairingWindow = 1024;

std::string shown(Bytes bytes) {
  return fmt::format("{} ({})", abbreviated_hex(bytes, 10), count_of(bytes.size(), "byte"));
}

}  // namespace

void ReplyComparer::add(const Event& event, Side side, Duration now) {
  if (!is_message(event) || event.direction != Direction::kIn || sysex::is_real_time(event.data[0]))
    return;
  const Cable cable = event.cable.value_or(Cable{0});
  Queues& queues = unmatched_[sysex::index_of(cable)];
  std::deque<Reply>& own = queues[side];
  std::deque<Reply>& other = queues[side == kRecorded ? kActual : kRecorded];
  Reply reply{to_vector(event.data), event.device, event.position};

  const auto equal = std::find_if(other.begin(), other.end(), [&](const Reply& candidate) {
    return candidate.bytes == reply.bytes;
  });
  if (equal == other.end()) {
    own.push_back(std::move(reply));
    if (own.size() > kPairingWindow)
      report_oldest(cable, !queues[kRecorded].empty(), !queues[kActual].empty(), now);
    return;
  }
  const auto passed = static_cast<std::size_t>(equal - other.begin());
  report(cable, side == kRecorded ? own.size() : passed, side == kActual ? own.size() : passed,
         now);
  other.pop_front();
  ++comparison_.same;
}

Comparison ReplyComparer::finish(Duration now) {
  for (std::size_t i = 0; i < unmatched_.size(); ++i) {
    report(sysex::cable_at(i), unmatched_[i][kRecorded].size(), unmatched_[i][kActual].size(), now);
  }
  return comparison_;
}

void ReplyComparer::report(Cable cable, std::size_t recorded, std::size_t actual, Duration now) {
  for (std::size_t i = 0; i < std::max(recorded, actual); ++i)
    report_oldest(cable, i < recorded, i < actual, now);
}

void ReplyComparer::report_oldest(Cable cable, bool has_recorded, bool has_actual, Duration now) {
  auto& [recorded, actual] = unmatched_[sysex::index_of(cable)];
  std::string_view kind;
  std::string text;
  if (has_recorded && has_actual) {
    const ByteVector& was = recorded.front().bytes;
    const ByteVector& is = actual.front().bytes;
    const auto offset =
        std::mismatch(was.begin(), was.end(), is.begin(), is.end()).first - was.begin();
    ++comparison_.different;
    kind = "reply-differs";
    text = fmt::format("recorded {}, but the target sent {}; they part at byte {}", shown(was),
                       shown(is), offset);
  } else if (has_recorded) {
    ++comparison_.missing;
    kind = "reply-missing";
    text = fmt::format("the target did not send the recorded {}", shown(recorded.front().bytes));
  } else {
    ++comparison_.extra;
    kind = "reply-extra";
    text = fmt::format("the target sent {}, which is not in the recording",
                       shown(actual.front().bytes));
  }
  const Reply& oldest = has_recorded ? recorded.front() : actual.front();
  findings_->on_event({.type = EventType::kFinding,
                       .time = now,
                       .device = oldest.device,
                       .direction = Direction::kIn,
                       .cable = cable,
                       .position = has_recorded ? oldest.position : Position{},
                       .kind = kind,
                       .text = text});
  if (has_recorded) recorded.pop_front();
  if (has_actual) actual.pop_front();
}

}  // namespace sysexbench
