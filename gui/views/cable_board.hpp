#pragma once

#include <QGridLayout>
#include <QScrollArea>

#include "gui/views/cable_card.hpp"

namespace sysexbench::gui {

/// A card for each cable, in as many columns as fit.
class CableBoard final : public QScrollArea {
 public:
  explicit CableBoard(const Playhead& playhead);

  QSize sizeHint() const override;

 private:
  using Key = std::pair<DeviceId, Cable>;

  void resizeEvent(QResizeEvent* event) override;
  void add_new_cables();
  void arrange();
  void show_chosen();

  const Playhead& playhead_;
  QGridLayout* grid_;
  QSize card_size_;
  std::map<Key, CableCard*> cards_;
};

}  // namespace sysexbench::gui
