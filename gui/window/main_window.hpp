#pragma once

#include <QMainWindow>
#include <QSplitter>
#include <QStackedWidget>
#include <QTabWidget>

#include "gui/window/workbench.hpp"

namespace sysexbench::gui {

/// Lays the views out, and remembers how.
class MainWindow final : public QMainWindow {
 public:
  MainWindow();
  ~MainWindow() override;

  void restore_layout();

  Workbench& bench() { return *bench_; }

 private:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

  void add_device_tabs();
  void save_layout() const;

  std::unique_ptr<Workbench> bench_ = std::make_unique<Workbench>(*this);
  QStackedWidget* pages_ = new QStackedWidget;
  QTabWidget* tabs_ = new QTabWidget;
  bool may_close_ = false;
};

}  // namespace sysexbench::gui
