// Test support: what stands on either side of an engine.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "sysex/message.hpp"
#include "sysex/testing/text.hpp"

namespace sysex::testing {

struct FakePort {
  Ticks now_ms() const { return now; }
  std::uint32_t lock() { return lock_depth++; }
  void unlock(std::uint32_t token) { lock_depth = token; }
  void transmit(Bytes transfer) { in_flight = transfer; }
  void resume_out() { ++resumes; }

  Ticks now = 0;
  std::uint32_t lock_depth = 0;
  std::optional<Bytes> in_flight;
  int resumes = 0;
};

/// Writes down what it gets as lines such as "1>4: 90 3C 64".
struct RecordingHandler final : Handler {
  bool handle(Node destination, const Message& message) override {
    constexpr std::array kParts{": ", " first: ", " middle: ", " last: ", " dropped"};
    if (is_busy) return false;
    lines.push_back(std::to_string(index_of(message.source)) + ">" +
                    std::to_string(index_of(destination)) +
                    kParts[static_cast<std::size_t>(message.part)] + text_of(message.bytes));
    return true;
  }
  bool claims(Node /*source*/, Bytes /*head*/) const override { return streams; }
  void on_bus_reset() override { lines.emplace_back("reset"); }

  bool is_busy = false;
  bool streams = false;
  Lines lines;
};

}  // namespace sysex::testing
