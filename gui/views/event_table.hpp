#pragma once

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QTableView>

#include "gui/views/event_model.hpp"

namespace sysexbench::gui {

/// The events as rows, under their filter and search.
class EventTable final : public QWidget {
 public:
  explicit EventTable(Playhead& playhead);

  /// In order.
  std::vector<Index> selected() const;
  void begin_search();

 private:
  QLayout* make_filter_bar();
  void set_up_table();
  void apply_filter();
  void show_columns();
  void show_choice();
  void follow_cursor();

  Playhead& playhead_;
  EventModel model_;
  QTableView* table_ = new QTableView;
  QLineEdit* search_ = new QLineEdit;
  QComboBox* kinds_ = new QComboBox;
  QComboBox* direction_ = new QComboBox;
  QComboBox* cable_ = new QComboBox;
  QLabel* count_ = new QLabel;
  bool is_changing_ = false;  // rows come or go, which moves the current one
};

}  // namespace sysexbench::gui
