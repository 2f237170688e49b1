#pragma once

#include <QCheckBox>
#include <QComboBox>

#include "gui/panels/device_panel.hpp"
#include "sysex/device/front_panel.hpp"

namespace sysexbench::gui {

/// Faults, host behaviours and the device's buttons, on a simulated bus.
class SimulatorPanel final : public DevicePanel {
 public:
  explicit SimulatorPanel(DeviceLink& link);

 private:
  void add_faults();
  void start_afresh();
  void apply();
  void press(sysex::Button which);
  void inject_timeout();

  QComboBox* host_ = named("Host", new QComboBox);
  QComboBox* loopback_ = named("Loopback", new QComboBox);
  QComboBox* side_ = named("Faults hit", new QComboBox);
  QSpinBox* chance_ = number("Chance", 1, 100, 20);
  std::vector<QCheckBox*> faults_;  // by FaultKind
  std::vector<QWidget*> need_simulator_;
};

}  // namespace sysexbench::gui
