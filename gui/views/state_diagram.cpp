#include "gui/views/state_diagram.hpp"

#include <QApplication>

#include "gui/qt_text.hpp"
#include "gui/theme.hpp"

namespace sysexbench::gui {
namespace {

struct Arrow {
  RxState from;
  RxState to;
  QList<QPointF> line;
};

void paint_arrow(QPainter& painter, QPolygonF line, bool is_taken) {
  const QColor colour = is_taken ? QApplication::palette().color(QPalette::Text) : colours().line;
  const QPointF tip = line.back();
  const QLineF last = QLineF(tip, line[line.size() - 2]).unitVector();
  const QPointF back = (last.p2() - tip) * (is_taken ? 6.5 : 5);
  const QPointF side(back.y() * 0.55, -back.x() * 0.55);
  line.back() += back * 0.8;
  painter.setPen(QPen(colour, is_taken ? 2 : 1));
  painter.drawPolyline(line);
  painter.setPen(Qt::NoPen);
  painter.setBrush(colour);
  painter.drawPolygon(QPolygonF({tip, tip + back + side, tip + back - side}));
}

void paint_state(QPainter& painter, const QRectF& box, RxState state, bool is_current) {
  const QColor colour = colours().of(state);
  const QColor base = QApplication::palette().color(QPalette::Base);
  painter.setPen(is_current ? colour : colours().line);
  painter.setBrush(is_current ? colour : base);
  painter.drawRoundedRect(box, box.height() / 2, box.height() / 2);
  painter.setFont(small_font(is_current));
  painter.setPen(is_current ? base : colours().dim);
  painter.drawText(box, Qt::AlignCenter, qt(name_of(state)));
}

}  // namespace

void paint_state_diagram(QPainter& painter, const QRectF& area, StatePath path) {
  using enum RxState;
  const QFontMetricsF metrics(small_font(true));
  const double height = area.height() * 0.38;
  const auto box_for = [&](RxState widest) {
    return QRectF(0, 0, metrics.horizontalAdvance(qt(name_of(widest))) + height * 0.8, height);
  };
  QRectF idle = box_for(kError);
  QRectF open = box_for(kAccumulating);
  QRectF complete = box_for(kComplete);
  QRectF error = complete;
  idle.moveCenter({area.left() + idle.width() / 2, area.center().y()});
  complete.moveTopRight(area.topRight());
  error.moveBottomRight(area.bottomRight());
  open.moveCenter({(idle.right() + complete.left()) / 2, area.center().y()});

  const double middle = area.center().y();
  const double apart = height / 5;
  const double above = complete.top() + 1.5 * apart;
  const double below = error.bottom() - 1.5 * apart;
  const double turn = idle.center().x();
  const std::array<Arrow, 7> arrows{{
      {kIdle, kAccumulating, {{idle.right(), middle - apart}, {open.left(), middle - apart}}},
      {kAccumulating, kIdle, {{open.left(), middle + apart}, {idle.right(), middle + apart}}},
      {kAccumulating,
       kComplete,
       {{open.right(), middle - apart}, {complete.left() + 1, complete.bottom() - apart}}},
      {kAccumulating,
       kError,
       {{open.right(), middle}, {error.left() + 2, error.top() + apart / 2}}},
      {kError,
       kAccumulating,
       {{error.left(), error.center().y()}, {open.right() - 3, open.bottom() - apart / 2}}},
      {kComplete, kIdle, {{complete.left() + 1, above}, {turn, above}, {turn, idle.top()}}},
      {kError, kIdle, {{error.left() + 1, below}, {turn, below}, {turn, idle.bottom()}}},
  }};
  for (const Arrow& arrow : arrows)
    paint_arrow(painter, arrow.line, path.has(arrow.from, arrow.to));
  const std::array boxes{idle, open, complete, error};
  for (std::size_t i = 0; i < boxes.size(); ++i)
    paint_state(painter, boxes[i], kRxStates[i], kRxStates[i] == path.last());
}

}  // namespace sysexbench::gui
