#pragma once

#include <QObject>
#include <atomic>
#include <deque>
#include <mutex>
#include <thread>

#include "sim/backends/open_target.hpp"
#include "sim/backends/recorded_target.hpp"
#include "sim/client/conversation.hpp"

namespace sysexbench::gui {

/// What is known of an open target.
struct TargetFacts {
  QString name;
  Declaration declaration;
  Abilities abilities;
  bool is_simulator = false;
};

/// One target, on a thread of its own: it listens, records, and does one job after another. All its
/// functions but those marked are for the GUI thread, where its signals come too.
class DeviceLink final : public QObject {
  Q_OBJECT

 public:
  /// Runs on the link's thread, and may throw. Returns a line for the status bar.
  using Job = std::function<std::string(RecordedTarget&)>;

  void open(const QString& name, const TargetOptions& options = {});
  void close();
  /// Closes it without a word, and waits for its thread.
  void finish() { thread_ = {}; }
  const std::optional<TargetFacts>& facts() const { return facts_; }

  void run(const QString& label, Job job);
  /// Ends the job that is running, and drops those that wait.
  void cancel();
  /// Begins a new recording.
  void clear();

  // For a job.
  void set_progress(std::uint64_t done, std::uint64_t total);
  bool is_cancelled() const { return is_cancelled_; }

 Q_SIGNALS:
  /// Opened or closed.
  void changed();
  void recorded(const sysexbench::Snapshot& so_far, bool is_first);
  void job_began(const QString& label);
  void progressed(int percent);
  void job_ended(const QString& outcome);
  void failed(const QString& error);

 private:
  using Clock = std::chrono::steady_clock;

  struct Waiting {
    QString label;
    Job job;
  };

  void serve(const std::string& name, const TargetOptions& options);
  void do_job(const Waiting& next);
  void idle();
  void after_wait();
  void publish();
  void tell(std::function<void()> action);

  std::optional<TargetFacts> facts_;

  std::mutex mutex_;
  std::deque<Waiting> waiting_;
  std::atomic<bool> is_cancelled_ = false;
  std::atomic<bool> is_snapshot_on_its_way_ = false;

  // The link's thread only.
  std::stop_token stop_;
  std::unique_ptr<RecordedTarget> target_;
  Clock::time_point publish_at_;
  Clock::time_point idled_at_;
  int percent_ = -1;
  bool may_throw_ = false;
  bool is_first_ = true;

  std::jthread thread_;  // last, so that it ends first
};

}  // namespace sysexbench::gui
