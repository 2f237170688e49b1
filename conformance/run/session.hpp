#pragma once

#include <functional>

#include "conformance/run/matcher.hpp"
#include "conformance/script.hpp"
#include "sim/target/target.hpp"

namespace sysexbench::conformance {

/// A target, with what it is held to.
struct Subject {
  Target* target = nullptr;
  Declaration declaration;
  bool has_leave_to_overwrite = false;  ///< from the owner of a real device

  Abilities abilities() const {
    Abilities abilities = target->abilities();
    abilities.may_overwrite = abilities.may_overwrite || has_leave_to_overwrite;
    return abilities;
  }
};

struct RunResult {
  std::optional<Departure> departure;
  std::size_t line = 0;  ///< of the step at which it showed
  Trace trace;
  std::uint64_t packets = 0;

  Verdict verdict() const { return departure ? departure->verdict : Verdict::kPass; }
};

/// One run on a freshly reset target: carries out steps, and keeps the first departure.
class Session final : TargetListener {
 public:
  /// Given each OUT transfer as the target takes it, and how long the target has refused input.
  using Delivery = std::function<void(Bytes transfer, Duration now, Duration held)>;

  /// Resets the target, lets `drive` perform steps, and checks that nothing more comes. A target
  /// that breaks down is a verdict.
  static RunResult run(const Subject& subject, Loopback loopback,
                       const std::function<void(Session&)>& drive);

  void on_delivery(Delivery delivery) { delivery_ = std::move(delivery); }
  void perform(const Step& step);
  void expect(Expectation expectation);

  bool has_failed() const { return is_failure(result_.verdict()); }
  bool is_in_long_stall() const;
  bool is_reading() const { return !stalled_at_; }

  ~Session() override { target_->set_listener(nullptr); }

 private:
  Session(const Subject& subject, Loopback loopback);

  void on_transfer(const Transfer& transfer) override;
  void on_event(const Event& event) override;

  void set_up();
  void switch_loopback();
  void send(Bytes packets);
  void flush();
  void resume_reading();
  void await_expected();
  void expect_nothing_more();
  void expect_taken();
  void expect_transfer(Bytes expected);
  void check_whole_run();
  bool wait_for(const std::function<bool()>& condition, Duration patience);
  Duration patience() const;
  void depart(std::optional<Departure> departure);

  Target* target_;
  const Declaration* declaration_;
  Abilities abilities_;
  Loopback loopback_;
  Delivery delivery_;
  ReplyReader reader_;
  Matcher matcher_;
  RunResult result_;
  std::vector<Reply> replies_;

  std::size_t line_ = 0;
  bool is_setting_up_ = false;
  bool has_unchecked_ = false;
  std::optional<Duration> stalled_at_;
  std::optional<Duration> deadline_;
  Duration started_at_{};
  Duration latest_traffic_at_{};
  Duration waiting_since_{};  // when the oldest unsent transfer could first have been taken
  Duration held_{};
  std::uint64_t bytes_in_ = 0;
  std::size_t transfers_checked_ = 0;
  bool ends_on_full_transfer_ = false;
  std::array<std::size_t, wire::kCables> starts_sent_{};
};

}  // namespace sysexbench::conformance
