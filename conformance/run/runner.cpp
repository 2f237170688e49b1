#include "conformance/run/runner.hpp"

#include "conformance/packing.hpp"
#include "conformance/run/difference.hpp"
#include "conformance/safety.hpp"
#include "conformance/vectors/expander.hpp"
#include "sim/base/text.hpp"

namespace sysexbench::conformance {
namespace {

// Steps of the recovery check have no line.
constexpr std::size_t kRecoveryLine = SIZE_MAX;

void check_recovery(Session& session, const Script& script, const Declaration& declaration) {
  std::array<bool, wire::kCables> is_used{true};
  for (const Step& step : script) {
    wire::visit_packets(step.bytes,
                        [&](const wire::EventPacket& packet) { is_used[packet.cable()] = true; });
  }
  ByteVector packets;
  Script expectations;
  for (std::size_t cable = 0; cable < declaration.cables; ++cable) {
    if (!is_used[cable]) continue;
    const auto mark = static_cast<std::uint8_t>(cable);
    const wire::Message probe{wire::kStart, wire::kNonCommercial, 0x6F, 0x6B, mark, wire::kEnd};
    // The second SysEx ends the note's running status, which a reset may fail to do.
    for (const wire::Message& message : {probe, wire::Message{0x80, 0x7F, mark}, probe}) {
      if (message[0] == wire::kStart && !declaration.carries(message.size())) continue;
      append(packets, pack(cable, message));
      expectations.push_back(
          {.kind = Step::Kind::kExpect,
           .expectation = {.cable = cable, .pattern = Pattern(message.begin(), message.end())},
           .line = kRecoveryLine});
    }
  }
  session.perform({.kind = Step::Kind::kSend, .bytes = packets, .line = kRecoveryLine});
  for (const Step& step : expectations) session.perform(step);
}

RunResult play(const Run& run, const Subject& subject) {
  const Loopback loopback = run.needs_echo ? Loopback::kOn : Loopback::kOff;
  return Session::run(subject, loopback, [&](Session& session) {
    for (const Step& step : run.script) session.perform(step);
    const std::size_t line = run.script.empty() ? 0 : run.script.back().line;
    session.perform({.kind = Step::Kind::kResumeReading, .line = line});
    if (!run.needs_echo) return;
    const auto is_switch = [](const Step& step) { return step.kind == Step::Kind::kLoopback; };
    if (std::any_of(run.script.begin(), run.script.end(), is_switch)) {
      session.perform({.kind = Step::Kind::kLoopback,
                       .amount = static_cast<std::int64_t>(Loopback::kOn),
                       .line = line});
    }
    check_recovery(session, run.script, subject.declaration);
  });
}

void record(CaseResult& result, const Run& run, RunResult outcome) {
  if (!outcome.departure) return;
  Departure& departure = *outcome.departure;
  if (departure.verdict == Verdict::kFail && result.of->level == Level::kShould &&
      !departure.breaks_transmit_rule) {
    departure.verdict = Verdict::kWarn;
  }
  if (departure.verdict <= result.verdict) return;
  const bool is_in_recovery = outcome.line == kRecoveryLine;
  result.verdict = departure.verdict;
  result.text = (is_in_recovery ? "in the recovery check, " : "") + departure.text;
  result.values = run.values;
  result.line = is_in_recovery || outcome.line == 0 ? result.of->line : outcome.line;
  result.difference = std::move(departure.difference);
  result.trace = std::move(outcome.trace);
}

}  // namespace

CaseResult run_case(const Case& wanted, const Subject& subject) {
  const Abilities abilities = subject.abilities();
  CaseResult result{.of = &wanted};
  std::string obstacle = unmet_need(wanted, subject.declaration, abilities);
  if (obstacle.empty()) {
    expand(wanted, subject.declaration, abilities, [&](const Run& run) {
      // A protocol's cases say for themselves whether they write.
      Script safe = abilities.may_overwrite || !run.needs_echo ? Script{} : run.script;
      if (!run.obstacle.empty() || keep_to_non_commercial_id(safe)) {
        obstacle = run.obstacle.empty()
                       ? "it sends SysEx under other ids than 7D; see --overwrite-memory"
                       : run.obstacle;
        return true;
      }
      ++result.runs;
      record(result, run, play(run, subject));
      return !is_failure(result.verdict);
    });
  }
  if (result.runs == 0) {
    result.verdict = Verdict::kSkip;
    result.text = obstacle.empty() ? "it has no values for this target" : obstacle;
  }
  // What went wrong may outlast a reset, and must not cost the next case its verdict.
  if (is_failure(result.verdict)) subject.target->restart();
  return result;
}

std::string summary_of(const CaseResult& result) {
  return result.values.empty() ? result.text
                               : fmt::format("with {}: {}", result.values, result.text);
}

std::vector<std::string> latest_input(const Trace& trace) {
  constexpr std::size_t kLines = 4;
  constexpr std::size_t kBytesShown = 20;
  std::vector<std::string> lines;
  for (auto crossing = trace.rbegin(); crossing != trace.rend() && lines.size() < kLines;
       ++crossing) {
    if (crossing->direction != Direction::kOut) continue;
    const Bytes bytes = crossing->bytes;
    std::string text = crossing->kind == Transfer::Kind::kReset ? "(bus reset)"
                       : bytes.empty()                          ? "(empty transfer)"
                                       : packets_text(head_of(bytes, kBytesShown));
    if (bytes.size() > kBytesShown) {
      text += fmt::format(" / ({} more)", (bytes.size() - kBytesShown + 3) / 4);
    }
    lines.insert(lines.begin(), fmt::format("{:>5} ms  {}", crossing->time / Millis{1}, text));
  }
  return lines;
}

}  // namespace sysexbench::conformance
