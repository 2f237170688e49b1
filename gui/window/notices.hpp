// How the window tells what is going on, and what has gone wrong.
#pragma once

#include <QFrame>
#include <QLabel>
#include <QStatusBar>

#include "gui/window/workbench.hpp"

namespace sysexbench::gui {

/// The latest error. It stays until it is dismissed or something else is begun, and blocks nothing.
class ErrorBanner final : public QFrame {
 public:
  explicit ErrorBanner(const Workbench& bench);

 private:
  void paintEvent(QPaintEvent* event) override;
};

/// News, the cursor's place, and progress with a way to cancel.
class StatusLine final : public QStatusBar {
 public:
  explicit StatusLine(Workbench& bench);
};

}  // namespace sysexbench::gui
