#include "conformance/fuzz/judge.hpp"

#include <deque>

#include "conformance/model/reference_model.hpp"
#include "conformance/timing.hpp"

namespace sysexbench::conformance {
namespace {

class Judge {
 public:
  Judge(const Subject& subject, Script* annotated)
      : declaration_(subject.declaration),
        model_({declaration_.cables, declaration_.max_sysex, declaration_.timeout,
                grace_of(declaration_, subject.target->abilities())}),
        annotated_(annotated) {}

  void play(const Script& input, Session& session) {
    session_ = &session;
    session.on_delivery([this](Bytes transfer, Duration now, Duration held) {
      model_.receive(transfer, now_ = now, held_ = held);
      if (annotated_ != nullptr) mark_delivered(transfer.size());
    });
    for (const Step& step : input) {
      if (session.has_failed()) return;
      take(step);
    }
    if (!session.is_reading()) take({.kind = Step::Kind::kResumeReading});
    expect_what_is_due();
  }

  // A failure cuts the run short, but a sound stack would have taken all that was sent.
  void complete_annotation() {
    for (const Bytes transfer : undelivered_) model_.receive(transfer, now_, held_);
    if (is_stalled_) {
      model_.excuse_losses();
      annotated_->push_back({.kind = Step::Kind::kResumeReading});
    }
    for (Expectation& expectation : model_.take_expectations()) {
      annotated_->push_back({.kind = Step::Kind::kExpect, .expectation = std::move(expectation)});
    }
  }

 private:
  void take(const Step& step) {
    using enum Step::Kind;
    const bool excuses = step.kind == kResumeReading && session_->is_in_long_stall();
    if (step.kind == kReset && is_stalled_) model_.excuse_losses();
    // A pause counts from when a slow stack has caught up, not from when it was sent to.
    if (step.kind == kReset || (step.kind == kWait && !is_stalled_)) expect_what_is_due();
    if (annotated_ != nullptr) {
      annotated_->push_back(step);
      if (step.kind == kSend && !step.bytes.empty()) undelivered_.emplace_back(step.bytes);
    }
    if (step.kind == kStopReading) is_stalled_ = true;
    if (step.kind == kLoopback) {
      const bool streams = static_cast<Loopback>(step.amount) == Loopback::kStreaming;
      model_.set_max_sysex(streams ? 0 : declaration_.max_sysex);
    }
    if (step.kind == kReset) {
      model_.reset();
      undelivered_.clear();
    }

    session_->perform(step);
    if (excuses) model_.excuse_losses();
    if (step.kind == kResumeReading) is_stalled_ = false;
  }

  void expect_what_is_due() {
    for (Expectation& expectation : model_.take_expectations()) {
      if (annotated_ != nullptr) {
        annotated_->push_back({.kind = Step::Kind::kExpect, .expectation = expectation});
      }
      session_->expect(std::move(expectation));
    }
  }

  void mark_delivered(std::size_t size) {
    while (size != 0 && !undelivered_.empty()) {
      const std::size_t part = std::min(size, undelivered_.front().size());
      size -= part;
      undelivered_.front() = undelivered_.front().subspan(part);
      if (undelivered_.front().empty()) undelivered_.pop_front();
    }
  }

  const Declaration& declaration_;
  ReferenceModel model_;
  Script* annotated_;
  Session* session_ = nullptr;
  std::deque<Bytes> undelivered_;
  Duration now_{};
  Duration held_{};
  bool is_stalled_ = false;
};

}  // namespace

RunResult judge(const Script& input, const Subject& subject, Script* annotated) {
  Judge judge(subject, annotated);
  RunResult result =
      Session::run(subject, Loopback::kOn, [&](Session& session) { judge.play(input, session); });
  if (annotated != nullptr) judge.complete_annotation();
  return result;
}

}  // namespace sysexbench::conformance
