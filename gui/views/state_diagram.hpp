#pragma once

#include <QPainter>

#include "sim/analysis/history/state_path.hpp"

namespace sysexbench::gui {

/// The receiver's four states. The current one is filled, bold and marked; the transitions of
/// `path` are drawn thick.
void paint_state_diagram(QPainter& painter, const QRectF& area, StatePath path);

}  // namespace sysexbench::gui
