#pragma once

#include <QElapsedTimer>
#include <QObject>
#include <QTimer>

#include "sim/analysis/history/lane_state.hpp"

namespace sysexbench::gui {

/// What every view shows: a history, the cursor in it, and the chosen event.
class Playhead final : public QObject {
  Q_OBJECT

 public:
  Playhead();

  const History& history() const { return *history_; }
  Snapshot snapshot() const { return history_; }
  Cursor cursor() const { return cursor_; }
  std::optional<Index> chosen() const { return chosen_; }
  bool is_playing() const { return timer_.isActive(); }
  /// The cursor stays at the end of a history that grows.
  bool is_following() const { return is_following_; }

  void show(Snapshot history, bool follows);
  /// A later snapshot of the same history.
  void extend(Snapshot history);

  /// Also puts the cursor just after it.
  void choose(Index entry);
  void seek_time(Duration time);
  void seek_moment(Index moments_past);
  void follow();
  void step(bool is_forward);
  /// Returns false if there is none in that direction.
  bool go_to_finding(bool is_forward);

  void set_playing(bool plays);
  void set_speed(double speed) { speed_ = speed; }

 Q_SIGNALS:
  void replaced();
  void extended();
  void moved();
  void choice_changed();
  void playing_changed();

 private:
  void move_to(Cursor cursor, bool follows = false);
  Cursor after(Index moments) const;
  void play_on();

  Snapshot history_ = std::make_shared<History>();
  Cursor cursor_;
  std::optional<Index> chosen_;
  bool is_following_ = false;
  QTimer timer_;
  QElapsedTimer clock_;
  double speed_ = 1;
  double owed_ = 0;  // microseconds, or packets in a history without times
};

}  // namespace sysexbench::gui
