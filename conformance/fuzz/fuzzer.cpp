#include "conformance/fuzz/fuzzer.hpp"

#include "conformance/fuzz/judge.hpp"
#include "conformance/fuzz/shrinker.hpp"
#include "conformance/packing.hpp"
#include "conformance/safety.hpp"
#include "conformance/vectors/vector_writer.hpp"
#include "sim/base/text.hpp"
#include "sim/os/interrupt.hpp"

namespace sysexbench::conformance {
namespace {

constexpr std::uint64_t kLongestHistory = 512;

// Attempts that cost a reply timeout, a new process or real time get fewer.
constexpr std::size_t kShrinkAttempts = 4000;
constexpr std::size_t kSlowShrinkAttempts = 400;

bool has_only_whole_messages(const Script& script) {
  return std::all_of(script.begin(), script.end(), [](const Step& step) {
    if (step.kind != Step::Kind::kSend) return true;
    ByteVector bytes;
    wire::visit_packets(step.bytes,
                        [&](const wire::EventPacket& packet) { append(bytes, packet.content()); });
    return !bytes.empty() && whole_messages_in(bytes) &&
           pack(step.bytes[0] / 16U, bytes) == step.bytes;
  });
}

class Fuzzer {
 public:
  Fuzzer(const Subject& subject, const FuzzPlan& plan, const FuzzProgress& progress)
      : subject_(subject), plan_(plan), progress_(progress), abilities_(subject.abilities()) {}

  FuzzReport run() {
    try {
      while (report_.cases < plan_.cases && (!progress_ || progress_(report_, false))) {
        const Script input = make_case(report_.cases + 1);
        RunResult result = judge(input, subject_);
        ++report_.cases;
        report_.packets += result.packets;
        const Verdict verdict = result.verdict();
        if (is_failure(verdict) || (verdict == Verdict::kWarn && report_.failures.empty())) {
          investigate(input, std::move(result));
        }
        if (is_failure(verdict)) break;
      }
    } catch (const Error&) {
      if (!interrupt::is_requested()) throw;
    }
    return std::move(report_);
  }

 private:
  Script make_case(std::uint64_t number) const {
    Script input =
        generate_case(plan_.seed, number, subject_.declaration, abilities_, plan_.samples);
    make_harmless(input);
    return input;
  }

  void make_harmless(Script& input) const {
    if (!abilities_.may_overwrite) keep_to_non_commercial_id(input);
    if (subject_.declaration.is_this_engine()) avoid_bench_control(input);
  }

  // Keeps the run as the failure's evidence if it comes out the same way.
  bool fails_again(FuzzFailure& failure, const Script& input, bool is_fresh) {
    if (progress_) progress_(report_, true);
    if (is_fresh) subject_.target->restart();
    Script annotated;
    RunResult result = judge(input, subject_, &annotated);
    if (result.verdict() != failure.result.verdict()) return false;
    failure.result = std::move(result);
    failure.script = std::move(annotated);
    return true;
  }

  // Some faults build up over many cases, resets notwithstanding.
  Script with_history(std::uint64_t cases) const {
    Script input;
    for (std::uint64_t number = report_.cases - cases; number <= report_.cases; ++number) {
      if (!input.empty() && abilities_.resets) input.push_back({.kind = Step::Kind::kReset});
      for (Step& step : make_case(number)) {
        if (step.kind != Step::Kind::kLoopback) input.push_back(std::move(step));
      }
    }
    return input;
  }

  void investigate(Script input, RunResult result) {
    FuzzFailure& failure = report_.failures.emplace_back();
    failure.number = report_.cases;
    failure.heading = heading_for(result.verdict());
    failure.result = std::move(result);
    failure.origin =
        fmt::format("sysexbench fuzz --seed {} --cases {}", plan_.seed, failure.number);

    const std::uint64_t most = std::min(report_.cases - 1, kLongestHistory);
    for (std::uint64_t history = 0; !fails_again(failure, input, true);) {
      if (history == most) {
        failure.repeats = false;
        judge(make_case(report_.cases), subject_, &failure.script);
        return;
      }
      history = std::min(2 * history + 1, most);
      input = with_history(history);
    }
    failure.packets_before = packets_in(input);

    // A reset between attempts is quick, and nearly always enough.
    const bool is_slow = abilities_.is_real || failure.result.verdict() == Verdict::kHang;
    for (const bool is_fresh : {false, true}) {
      const std::size_t attempts = is_slow || is_fresh ? kSlowShrinkAttempts : kShrinkAttempts;
      Script shrunk = input;
      const auto still_fails = [&](Script& candidate) {
        make_harmless(candidate);
        if (!abilities_.raw_packets && !has_only_whole_messages(candidate)) return false;
        return fails_again(failure, candidate, is_fresh);
      };
      shrink(shrunk, still_fails, attempts);
      shrink_in_other_forms(shrunk, abilities_.stalls, still_fails, attempts);
      if (fails_again(failure, shrunk, true)) break;
    }
  }

  Case heading_for(Verdict verdict) const {
    Case heading;
    heading.id = fmt::format("fuzz/seed-{}-case-{}", plan_.seed, report_.cases);
    heading.level = verdict == Verdict::kWarn ? Level::kShould : Level::kMust;
    heading.rule = "What comes back is what the reference model allows, in well-formed packets.";
    heading.harm = "Traffic like this loses, cuts or changes a message.";
    // On other targets the same input may rightly give something else.
    const Declaration& declared = subject_.declaration;
    for (const std::string& need : {fmt::format("cables == {}", declared.cables),
                                    fmt::format("max_sysex == {}", declared.max_sysex),
                                    fmt::format("timeout == {}", declared.timeout.count())}) {
      heading.needs.push_back({.keyword = "needs", .rest = need});
    }
    return heading;
  }

  const Subject& subject_;
  const FuzzPlan& plan_;
  const FuzzProgress& progress_;
  Abilities abilities_;
  FuzzReport report_;
};

}  // namespace

std::string FuzzFailure::vector() const {
  return vector_text(heading, script,
                     fmt::format("Found by {}\n{}", origin, printable(result.departure->text)));
}

CaseResult FuzzFailure::as_case_result() const {
  return {.of = &heading,
          .verdict = result.verdict(),
          .text = result.departure->text,
          .runs = 1,
          .difference = result.departure->difference,
          .trace = result.trace};
}

FuzzReport fuzz(const Subject& subject, const FuzzPlan& plan, const FuzzProgress& progress) {
  if (!plan.samples.empty() && !subject.abilities().raw_packets) {
    throw Error("captures can be fuzzed only on a target that takes raw packets, such as usb:");
  }
  if (!subject.declaration.echoes) throw Error("only a target that echoes can be fuzzed");
  return Fuzzer(subject, plan, progress).run();
}

}  // namespace sysexbench::conformance
