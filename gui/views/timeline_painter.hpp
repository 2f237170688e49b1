#pragma once

#include <QPainter>

#include "gui/views/time_axis.hpp"

namespace sysexbench::gui {

/// Draws the parts of a timeline. The work depends on the pixels, not on the number of events.
class TimelinePainter {
 public:
  TimelinePainter(QPainter& painter, const History& history, const TimeAxis& axis);

  void ruler(const QRectF& band, double bottom);
  void lane(const LaneHistory& lane, const QRectF& row);
  void outline(Index entry, const QRectF& row);
  void cursor(Cursor cursor, double top, double bottom);

 private:
  QRectF bar_of(Index entry, const QRectF& row) const;
  template <typename Paint>
  void for_each_visible(const SharedLog<Index>& list, int pixels_each, Paint paint) const;

  QPainter& painter_;
  const History& history_;
  const TimeAxis& axis_;
  std::vector<Index> columns_;  // the first moment at each pixel or to its right
};

}  // namespace sysexbench::gui
