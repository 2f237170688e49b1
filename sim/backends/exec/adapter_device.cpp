#include "sim/backends/exec/adapter_device.hpp"

#include "sim/backends/exec/adapter_protocol.hpp"
#include "sim/base/hex.hpp"
#include "sim/base/text.hpp"
#include "sim/os/interrupt.hpp"

namespace sysexbench {
namespace {

constexpr Millis kLeastPatience{250};
constexpr int kStartUpFactor = 4;  // an interpreter or a compiler may have to start first

// The retries of a NAK within one frame, for a stack whose main loop runs once a request.
constexpr int kAttemptsPerFrame = 3;

}  // namespace

AdapterDevice::AdapterDevice(std::string command, Millis patience)
    : command_(std::move(command)), first_patience_(patience), patience_(patience) {
  try {
    greet();
  } catch (const TargetFailure& failure) {
    throw Error("the target did not start: {}", failure.what());
  }
  // A failure here is left for the first case to meet, where it is a verdict.
  abilities_.pauses = is_supported("tick 0");
  abilities_.resets = is_supported("reset");
}

void AdapterDevice::greet() {
  process_.emplace(command_);
  is_untouched_ = true;
  const std::string reply = ask("hello", kStartUpFactor * first_patience_);
  const std::vector<std::string_view> words = words_of(reply);
  if (words.empty() || words[0] != "hello") reject("hello", reply, "expected hello and its keys");
  try {
    declaration_ = parse_declaration(std::string_view(reply).substr(words[0].size()));
    constexpr std::string_view kWaitKey = "max_wait_ms=";
    for (const std::string_view word : words) {
      has_application_ = has_application_ || word == "application=yes";
      if (!word.starts_with(kWaitKey)) continue;
      abilities_.longest_wait =
          Millis(parse_unsigned(word.substr(kWaitKey.size()), UINT32_MAX).value_or(UINT32_MAX));
    }
  } catch (const Error& error) {
    reject("hello", reply, error.what());
  }
  if (!is_echoing_) demand("echo off");
}

void AdapterDevice::demand(std::string_view request) {
  if (const std::string reply = ask(request); reply != "ok") reject(request, reply, "expected ok");
}

void AdapterDevice::set_echoing(bool is_echoing) {
  is_echoing_ = is_echoing;
  restart();
}

std::optional<Application::Message> AdapterDevice::take_received() {
  const std::string reply = ask("received");
  if (reply == "none") return std::nullopt;
  try {
    since_traffic_ = {};
    return parse_received_reply(reply);
  } catch (const Error& error) {
    reject("received", reply, error.what());
  }
}

bool AdapterDevice::send(const Message& message) {
  const std::string request = fmt::format("send {} {}", message.cable, to_hex(message.bytes));
  const std::string reply = ask(request);
  if (reply == "busy") return false;
  if (reply != "ok") reject(request, reply, "expected ok or busy");
  since_traffic_ = {};
  is_untouched_ = false;
  return true;
}

bool AdapterDevice::is_supported(std::string_view request) {
  try {
    return ask(request) != "unsupported";
  } catch (const TargetFailure&) {
    return true;
  }
}

bool AdapterDevice::out(Bytes packet) {
  // With no bytes the request still has its space, so that "out " can be matched as a prefix.
  const std::string request = "out " + to_hex(packet);
  for (int attempt = 0; attempt < kAttemptsPerFrame; ++attempt) {
    const std::string reply = ask(request);
    if (reply == "nak") continue;
    if (reply != "ack") reject(request, reply, "expected ack or nak");
    since_traffic_ = {};
    is_untouched_ = false;
    return true;
  }
  return false;
}

std::optional<Bytes> AdapterDevice::in() {
  const std::string reply = ask("in");
  try {
    received_ = parse_in_reply(reply);
  } catch (const Error& error) {
    reject("in", reply, error.what());
  }
  // Some stacks answer every poll with an empty packet, which must not keep the bus busy.
  const bool is_empty = received_ && received_->empty();
  if ((std::exchange(was_empty_, is_empty) && is_empty) || !received_) return std::nullopt;
  if (!is_empty) since_traffic_ = {};
  return *received_;
}

void AdapterDevice::tick(Duration duration) {
  since_traffic_ += duration;
  if (!abilities_.pauses) return;
  // One that states a longest wait works through every millisecond, and has to reply in time.
  const Duration longest = abilities_.longest_wait == Millis::max() ? duration : Millis{250};
  for (Duration left = duration; left > Duration{}; left -= longest) {
    demand(fmt::format("tick {}", std::min(left, longest).count()));
  }
}

void AdapterDevice::reset() {
  if (!abilities_.resets) {
    if (!is_untouched_) restart();
  } else {
    demand("reset");
  }
  since_traffic_ = {};
  was_empty_ = false;
}

void AdapterDevice::restart() { process_.reset(); }

// Nothing tells when it will speak, so it is polled ever less often while it does not.
Duration AdapterDevice::quiet_for() const { return 3 * since_traffic_; }

std::string AdapterDevice::ask(std::string_view request, Millis patience) {
  interrupt::check();
  if (!process_) greet();
  if (!process_->write_line(std::string(request))) {
    fail(TargetFailure::Kind::kCrash, "the adapter answers without reading its input");
  }
  std::string reply;
  const Subprocess::Outcome outcome = process_->read_line(reply, patience);
  if (outcome == Subprocess::Outcome::kEnded) {
    fail(TargetFailure::Kind::kCrash,
         fmt::format("the adapter {} at '{}'", process_->stop(Millis{1000}), shortened(request)));
  }
  if (outcome == Subprocess::Outcome::kSilent) {
    // An adapter that hangs once tends to hang in many cases, and the run has to end some day.
    patience_ = std::max(patience_ / 2, std::min(kLeastPatience, first_patience_));
    fail(TargetFailure::Kind::kHang,
         fmt::format("the adapter did not answer '{}' within {} ms{}", shortened(request),
                     patience.count(), request == "hello" ? " (does it flush its output?)" : ""));
  }
  if (reply.starts_with("crash "))
    fail(TargetFailure::Kind::kCrash, reply.substr(reply.find(' ') + 1));
  if (reply.starts_with("hang "))
    fail(TargetFailure::Kind::kHang, reply.substr(reply.find(' ') + 1));
  if (process_->has_unread_output()) reject(request, reply, "more lines followed");
  return to_lower(trim(reply));
}

void AdapterDevice::reject(std::string_view request, std::string_view reply, std::string_view why) {
  fail(TargetFailure::Kind::kCrash, fmt::format("the adapter answered '{}' with '{}': {}",
                                                shortened(request), shortened(reply), why));
}

void AdapterDevice::fail(TargetFailure::Kind kind, std::string text) {
  process_->stop({});
  if (const std::string words = process_->last_words(); !words.empty()) {
    text += "; it said: " + words;
  }
  process_.reset();
  throw TargetFailure(kind, text);
}

}  // namespace sysexbench
