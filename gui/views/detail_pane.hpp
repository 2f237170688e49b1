#pragma once

#include <QPlainTextEdit>

#include "gui/playhead.hpp"

namespace sysexbench::gui {

/// The chosen event: its fields, its bytes, and the packets that made it.
class DetailPane final : public QPlainTextEdit {
 public:
  explicit DetailPane(const Playhead& playhead);

 private:
  void changeEvent(QEvent* event) override;
  void show_choice();

  const Playhead& playhead_;
};

}  // namespace sysexbench::gui
