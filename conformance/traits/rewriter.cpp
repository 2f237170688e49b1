#include "conformance/traits/rewriter.hpp"

#include "conformance/timing.hpp"
#include "conformance/traits/packet_rewriter.hpp"

namespace sysexbench::conformance {
namespace {

class ScriptRewriter {
 public:
  ScriptRewriter(const Script& input, const Avoidance& avoidance, const Subject& subject)
      : log_(avoidance), layout_(log_), packets_(subject.declaration, log_, layout_) {
    const Millis timeout = subject.declaration.timeout;
    const Millis grace = grace_of(subject.declaration, subject.abilities());
    safe_gap_ = timeout == Millis{} ? Millis::max() : timeout - grace;
    fatal_gap_ = timeout == Millis{} ? Millis::max() : timeout + grace;
    for (const Step& step : input) take(step);
    if (!subject.declaration.echoes) packets_.expect_probe();
  }

  Script script() { return layout_.take(); }
  const Traits& traits() const { return log_.met(); }

 private:
  void take(const Step& step) {
    using enum Step::Kind;
    switch (step.kind) {
      case kSend: return take_transfers(step.bytes);
      case kWait: return take_wait(step);
      case kStopReading:
      case kRead:
      case kResumeReading:
        if (step.kind == kStopReading ? must_avoid_break(Trait::kStall) : !layout_.is_stalled())
          return;
        if (step.kind == kResumeReading) stalled_for_ = {};
        return layout_.put(step);
      case kReset:
        if (log_.must_avoid(Trait::kReset)) return;
        packets_.reset();
        return layout_.put(step);
      case kLoopback: return layout_.put(step);
      default: return;
    }
  }

  // Within a SysEx, it also splits that.
  bool must_avoid_break(Trait trait) {
    return log_.must_avoid(trait) || (packets_.gap_after({}) && log_.must_avoid(Trait::kSplit));
  }

  void take_transfers(Bytes bytes) {
    if (bytes.empty() && !must_avoid_break(Trait::kEmptyTransfer)) layout_.put(Step{});
    wire::visit_packets(bytes, [this](const wire::EventPacket& packet) { packets_.take(packet); });
    const Bytes left_over = bytes.last(bytes.size() % 4);
    layout_.end_transfer(left_over.empty() || must_avoid_break(Trait::kLeftOverBytes) ? Bytes{}
                                                                                      : left_over);
  }

  void take_wait(const Step& step) {
    const Millis time(step.amount);
    if (layout_.is_stalled() && stalled_for_ + time > kBriefStall &&
        log_.must_avoid(Trait::kLongStall))
      return;

    const std::optional<Millis> gap = packets_.gap_after(time);
    if (gap && *gap > safe_gap_ && log_.must_avoid(Trait::kTimeout)) return;
    if (gap && time > kBriefStall && log_.must_avoid(Trait::kPauseWithin)) return;
    if (gap && log_.must_avoid(Trait::kSplit)) return;
    if (layout_.is_stalled()) stalled_for_ += time;
    packets_.let_pass(time, fatal_gap_);
    layout_.put(step);
  }

  TraitLog log_;
  Layout layout_;
  PacketRewriter packets_;
  Millis safe_gap_{};
  Millis fatal_gap_{};
  Millis stalled_for_{};
};

}  // namespace

Script without(const Script& input, const Avoidance& avoidance, const Subject& subject) {
  return ScriptRewriter(input, avoidance, subject).script();
}

Traits traits_of(const Script& input, const Subject& subject) {
  const Avoidance nothing;
  return ScriptRewriter(input, nothing, subject).traits();
}

std::vector<std::size_t> message_sizes_in(const Script& input) {
  std::vector<std::size_t> sizes;
  std::array<std::optional<std::size_t>, wire::kCables> latest;
  for (const Step& step : input) {
    wire::visit_packets(step.bytes, [&](const wire::EventPacket& packet) {
      const std::uint8_t first = packet.bytes[0];
      if (step.kind != Step::Kind::kSend) return;
      std::optional<std::size_t>& open = latest[packet.cable()];
      if (wire::is_data(first) || first == wire::kEnd) {
        if (open) sizes[*open] += packet.content().size();
        return;
      }
      if (!wire::is_real_time(first)) open = sizes.size();
      sizes.push_back(packet.content().size());
    });
  }
  return sizes;
}

}  // namespace sysexbench::conformance
