#pragma once

#include "sim/base/event.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"

namespace sysexbench {

/// Writes findings to the log.
class EventLog final : public EventSink {
 public:
  void on_event(const Event& event) override {
    if (event.type != EventType::kFinding) return;
    log::warning("{} s, device {} {}{}: {}: {}", seconds_text(event.time), to_string(event.device),
                 name_of(event.direction),
                 event.cable ? fmt::format(" cable {}", sysex::index_of(*event.cable)) : "",
                 event.kind, event.text);
  }
};

}  // namespace sysexbench
