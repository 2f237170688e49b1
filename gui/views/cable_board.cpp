#include "gui/views/cable_board.hpp"

namespace sysexbench::gui {
namespace {

constexpr int kCardGap = 5;

}  // namespace

CableBoard::CableBoard(const Playhead& playhead)
    : playhead_(playhead),
      grid_(new QGridLayout),
      card_size_(CableCard(playhead, {}, {}).minimumSize()) {
  setWidget(new QWidget);
  widget()->setLayout(grid_);
  setWidgetResizable(true);
  setFrameShape(NoFrame);
  grid_->setContentsMargins(kCardGap, kCardGap, kCardGap, 0);
  grid_->setSpacing(kCardGap);
  grid_->setAlignment(Qt::AlignTop);

  connect(&playhead, &Playhead::replaced, this, [this] {
    for (const auto& [key, card] : std::exchange(cards_, {})) delete card;
    add_new_cables();
  });
  connect(&playhead, &Playhead::extended, this, &CableBoard::add_new_cables);
  connect(&playhead, &Playhead::choice_changed, this, &CableBoard::show_chosen);
  connect(&playhead, &Playhead::moved, this, [this] {
    for (const auto& [key, card] : cards_) card->refresh();
  });
}

QSize CableBoard::sizeHint() const { return card_size_ + QSize(2 * kCardGap, kCardGap + 1); }

void CableBoard::resizeEvent(QResizeEvent* event) {
  QScrollArea::resizeEvent(event);
  arrange();
}

void CableBoard::add_new_cables() {
  constexpr std::size_t kMostCards = 128;
  const std::size_t before = cards_.size();
  for (const LaneHistory& each : playhead_.history().lanes) {
    const Lane& lane = each.lane;
    if (!lane.cable || cards_.size() == kMostCards) continue;
    CableCard*& card = cards_[{lane.device, *lane.cable}];
    if (card == nullptr) card = new CableCard(playhead_, lane.device, *lane.cable);
  }
  // The default firmware has four, and an idle cable says more than a hole.
  for (std::size_t cable = 0; !cards_.empty() && cards_.size() < 4; ++cable) {
    const Key key{cards_.begin()->first.first, sysex::cable_at(cable)};
    if (!cards_.contains(key)) cards_[key] = new CableCard(playhead_, key.first, key.second);
  }
  if (cards_.size() != before) arrange();
}

void CableBoard::arrange() {
  const int fitting =
      std::max((viewport()->width() - kCardGap) / (card_size_.width() + kCardGap), 1);
  const int columns = std::min(fitting, std::max(static_cast<int>(cards_.size()), 1));
  int place = 0;
  for (const auto& [key, card] : cards_) {
    grid_->addWidget(card, place / columns, place % columns);
    ++place;
  }
  for (int column = 0; column < std::max(columns, grid_->columnCount()); ++column)
    grid_->setColumnStretch(column, column < columns ? 1 : 0);
}

void CableBoard::show_chosen() {
  const std::optional<Index> chosen = playhead_.chosen();
  if (!chosen) return;
  const Event event = playhead_.history().event(*chosen);
  const auto card = cards_.find({event.device, event.cable.value_or(Cable{})});
  if (card != cards_.end()) ensureWidgetVisible(card->second, 0, 0);
}

}  // namespace sysexbench::gui
