#include "conformance/safety.hpp"

#include "conformance/model/wire.hpp"

namespace sysexbench::conformance {
namespace {

// Calls `visit` with each byte that the script sends, apart from headers, and the packet it is in.
template <typename Visit>
void visit_sent_bytes(Script& script, Visit visit) {
  for (Step& step : script) {
    if (step.kind != Step::Kind::kSend) continue;
    for (std::size_t at = 0; at + 4 <= step.bytes.size(); at += 4) {
      const wire::EventPacket packet{step.bytes[at]};
      for (std::size_t i = 0; i < packet.content().size(); ++i)
        visit(packet, step.bytes[at + 1 + i]);
    }
  }
}

}  // namespace

// Whatever a stack makes of malformed packets, the id stays due until it has come in a SysEx
// packet.
bool keep_to_non_commercial_id(Script& script) {
  std::array<bool, wire::kCables> is_id_due{};
  bool has_changed = false;
  visit_sent_bytes(script, [&](const wire::EventPacket& packet, std::uint8_t& byte) {
    bool& is_due = is_id_due[packet.cable()];
    const bool is_in_sysex = packet.has_sysex_cin() || packet.cin() == wire::kCinSingle;
    if (is_due && wire::is_data(byte)) {
      has_changed = has_changed || byte != wire::kNonCommercial;
      byte = wire::kNonCommercial;
    }
    if (byte == wire::kStart) is_due = true;
    if (is_in_sysex && (wire::is_data(byte) || byte == wire::kEnd)) is_due = false;
  });
  return has_changed;
}

void avoid_bench_control(Script& script) {
  using sysex::bench_control::kHeader;
  std::array<std::size_t, wire::kCables> matched{};
  visit_sent_bytes(script, [&](const wire::EventPacket& packet, std::uint8_t& byte) {
    std::size_t& count = matched[packet.cable()];
    if (wire::is_real_time(byte)) return;
    count = byte == kHeader[count] ? count + 1 : byte == kHeader[0] ? 1 : 0;
    if (count < kHeader.size()) return;
    ++byte;
    count = 0;
  });
}

Script harmless(Script script, const Subject& subject) {
  if (!subject.abilities().may_overwrite) keep_to_non_commercial_id(script);
  if (subject.declaration.is_this_engine()) avoid_bench_control(script);
  return script;
}

}  // namespace sysexbench::conformance
