#include "gui/playhead.hpp"

namespace sysexbench::gui {

Playhead::Playhead() {
  timer_.setInterval(16);
  connect(&timer_, &QTimer::timeout, this, &Playhead::play_on);
}

void Playhead::show(Snapshot history, bool follows) {
  set_playing(false);
  history_ = std::move(history);
  chosen_.reset();
  is_following_ = follows;
  cursor_ = follows ? Cursor{history_->moments.end(), history_->end_time} : after(0);
  Q_EMIT replaced();
  Q_EMIT choice_changed();
  Q_EMIT moved();
}

void Playhead::extend(Snapshot history) {
  history_ = std::move(history);
  const bool is_choice_gone = chosen_ && *chosen_ < history_->entries.first();
  if (is_choice_gone) chosen_.reset();
  if (cursor_.moments < history_->moments.first()) cursor_ = after(0);
  if (is_following_) cursor_ = {history_->moments.end(), history_->end_time};
  Q_EMIT extended();
  if (is_choice_gone) Q_EMIT choice_changed();
  Q_EMIT moved();
}

Cursor Playhead::after(Index moments) const {
  moments = std::clamp(moments, history_->moments.first(), history_->moments.end());
  return {moments, moments == 0 ? Duration{} : history_->time_of(moments - 1)};
}

void Playhead::move_to(Cursor cursor, bool follows) {
  cursor_ = cursor;
  is_following_ = follows;
  Q_EMIT moved();
}

void Playhead::choose(Index entry) {
  if (entry < history_->entries.first() || entry >= history_->entries.end()) return;
  chosen_ = entry;
  seek_moment(history_->entries[entry].moment + 1);
  Q_EMIT choice_changed();
}

void Playhead::seek_time(Duration time) {
  time = std::clamp(time, history_->start_time(), history_->end_time);
  move_to({history_->moments_until(time), time});
}

void Playhead::seek_moment(Index moments_past) {
  set_playing(false);
  move_to(after(moments_past));
}

void Playhead::follow() {
  set_playing(false);
  move_to({history_->moments.end(), history_->end_time}, true);
}

void Playhead::step(bool is_forward) {
  if (is_forward || cursor_.moments != 0)
    seek_moment(is_forward ? cursor_.moments + 1 : cursor_.moments - 1);
  // A packet that makes an event chooses it.
  const SharedLog<Entry>& entries = history_->entries;
  const Index next = entries.partition_point(
      [&](const Entry& entry) { return entry.moment + 1 < cursor_.moments; });
  if (next != entries.end() && entries[next].moment + 1 == cursor_.moments) choose(next);
}

bool Playhead::go_to_finding(bool is_forward) {
  const SharedLog<Index>& findings = history_->findings;
  const SharedLog<Entry>& entries = history_->entries;
  // One packet can make several, so from a chosen event it goes by events.
  const bool is_at_choice = chosen_ && entries[*chosen_].moment + 1 == cursor_.moments;
  const Index place = findings.partition_point([&](Index entry) {
    if (!is_at_choice) return entries[entry].moment < cursor_.moments;
    return is_forward ? entry <= *chosen_ : entry < *chosen_;
  });
  if (place == (is_forward ? findings.end() : findings.first())) return false;
  choose(findings[is_forward ? place : place - 1]);
  return true;
}

void Playhead::set_playing(bool plays) {
  if (plays == is_playing()) return;
  if (plays) {
    move_to(cursor_.moments == history_->moments.end() ? after(0) : cursor_);
    clock_.start();
    timer_.start();
  } else {
    timer_.stop();
  }
  Q_EMIT playing_changed();
}

void Playhead::play_on() {
  // Of a file without times, as a 5-pin cable would carry it.
  constexpr double kPacketsPerMilli = 1.042;
  const bool has_times = history_->has_times();
  owed_ += static_cast<double>(clock_.restart()) * speed_ * (has_times ? 1000 : kPacketsPerMilli);
  const auto whole = static_cast<std::int64_t>(owed_);
  owed_ -= static_cast<double>(whole);
  if (has_times) {
    seek_time(cursor_.time + Duration(whole));
  } else {
    move_to(after(cursor_.moments + static_cast<Index>(whole)));
  }
  if (cursor_ == Cursor{history_->moments.end(), history_->end_time}) set_playing(false);
}

}  // namespace sysexbench::gui
