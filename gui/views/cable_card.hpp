#pragma once

#include <QWidget>

#include "gui/playhead.hpp"

namespace sysexbench::gui {

/// One cable at the cursor: a state machine for each direction, and what waits to be sent.
class CableCard final : public QWidget {
 public:
  CableCard(const Playhead& playhead, DeviceId device, Cable cable);

  /// Takes the state at the cursor. The accessible description says the same in words.
  void refresh();

 private:
  void paintEvent(QPaintEvent* event) override;

  const Playhead& playhead_;
  DeviceId device_;
  Cable cable_;
  QString device_name_;
  std::array<LaneState, 2> states_;
};

}  // namespace sysexbench::gui
