#include "conformance/vectors/traffic_vector.hpp"

#include "conformance/model/reference_model.hpp"
#include "conformance/safety.hpp"
#include "conformance/timing.hpp"
#include "conformance/vectors/vector_writer.hpp"
#include "sim/base/limits.hpp"
#include "sim/base/text.hpp"

namespace sysexbench::conformance {
namespace {

// Shorter gaps are the bus's own, and no stack may depend on them.
constexpr Millis kShortestPause{20};

Script with_expectations(const Script& input, const Declaration& limits) {
  ReferenceModel model({limits.cables, limits.max_sysex, limits.timeout, grace_of(limits, {})});
  Script script;
  const auto expect_what_is_due = [&] {
    for (Expectation& expectation : model.take_expectations())
      script.push_back({.kind = Step::Kind::kExpect, .expectation = std::move(expectation)});
  };
  Duration now{};
  for (const Step& step : input) {
    if (step.kind != Step::Kind::kSend) expect_what_is_due();
    script.push_back(step);
    if (step.kind == Step::Kind::kSend) model.receive(step.bytes, now);
    if (step.kind == Step::Kind::kWait) now += Millis(step.amount);
    if (step.kind == Step::Kind::kReset) model.reset();
  }
  expect_what_is_due();
  return script;
}

std::vector<std::string> needs_of(const Script& input, const Script& script,
                                  const Declaration& limits) {
  const auto differs = [&](std::size_t cables, std::size_t max_sysex, Millis timeout) {
    return with_expectations(input, {cables, max_sysex, timeout}) != script;
  };
  std::vector<std::string> needs;
  if (differs(wire::kCables, limits.max_sysex, limits.timeout))
    needs.push_back(fmt::format("cables == {}", limits.cables));
  if (differs(limits.cables, 0, limits.timeout))
    needs.push_back(fmt::format("max_sysex == {}", limits.max_sysex));
  if (differs(limits.cables, limits.max_sysex, Millis{}) ||
      differs(limits.cables, limits.max_sysex, kShortestPause)) {
    needs.push_back(fmt::format("timeout == {}", limits.timeout.count()));
  }
  return needs;
}

std::string id_from(std::string_view name) {
  std::string id = to_lower(name);
  const auto is_foreign = [](char letter) {
    return (letter < 'a' || letter > 'z') && (letter < '0' || letter > '9');
  };
  std::replace_if(id.begin(), id.end(), is_foreign, '-');
  return id.empty() ? "traffic" : id;
}

}  // namespace

void TrafficVector::add(const Transfer& transfer) {
  if (transfer.kind == Transfer::Kind::kReset) {
    for (auto& [key, stream] : streams_) {
      if (key.first == transfer.device) stream.input.push_back({.kind = Step::Kind::kReset});
    }
    return;
  }
  // As text, with what is expected, a byte of traffic takes up to twelve.
  constexpr std::size_t kMostBytes = kMaxTextFileBytes / 16;
  if ((size_ += transfer.bytes.size() + 4) > kMostBytes) {
    throw Error("a vector holds {} MiB of traffic at most; choose a part of it",
                kMostBytes / kMebibyte);
  }
  Stream& stream = streams_[{transfer.device, transfer.direction}];
  const Duration gap = transfer.time - std::exchange(stream.latest, transfer.time);
  if (!stream.input.empty() && gap >= kShortestPause) {
    // A timeout itself, which has no bytes, is waited out in full.
    const Millis longest = 2 * std::max(limits_.timeout, kShortestPause);
    const bool is_timeout = transfer.bytes.empty() && gap >= limits_.timeout;
    const Millis pause = is_timeout ? longest : std::min(std::chrono::round<Millis>(gap), longest);
    stream.input.push_back({.kind = Step::Kind::kWait, .amount = pause.count()});
  }
  for (Bytes rest = transfer.bytes; !rest.empty();
       rest = rest.subspan(stream.input.back().bytes.size())) {
    stream.input.push_back({.bytes = to_vector(head_of(rest, wire::kFullTransfer))});
  }
}

std::string TrafficVector::text(std::string_view name) const {
  std::string text;
  for (const auto& [key, stream] : streams_) {
    if (stream.input.empty()) continue;
    const auto& [device, direction] = key;
    Script input = stream.input;
    avoid_bench_control(input);
    const Script script = with_expectations(input, limits_);
    Case heading;
    heading.id =
        fmt::format("recorded/{}/{}-{}", id_from(name), to_string(device), name_of(direction));
    heading.level = Level::kMust;
    heading.rule = fmt::format("What the {} sent comes back as the reference model allows.",
                               direction == Direction::kOut ? "host" : "device");
    heading.harm = "Traffic like this loses, cuts or changes a message.";
    for (const std::string& need : needs_of(input, script, limits_))
      heading.needs.push_back({.keyword = "needs", .rest = need});
    text += text.empty() ? vector_text(heading, script, "Made from recorded traffic")
                         : "\n" + case_text(heading, script);
  }
  if (text.empty()) throw Error("there are no packets to make a vector of");
  return text;
}

}  // namespace sysexbench::conformance
