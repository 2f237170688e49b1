#pragma once

#include <QComboBox>

#include "gui/panels/device_panel.hpp"
#include "sim/client/patch_client.hpp"

namespace sysexbench::gui {

/// Gets, puts, backs up and restores patches.
class PatchPanel final : public DevicePanel {
 public:
  explicit PatchPanel(DeviceLink& link);

 private:
  PatchOptions options() const;
  sysex::PatchId chosen() const;
  void get();
  void save(const QString& title, std::uint8_t first, std::size_t count);
  void write(bool is_single);

  QSpinBox* cable_ = cable_number();
  QSpinBox* bank_ = number("Bank", 0, sysex::kDataMask, 0);
  QSpinBox* patch_ = number("Patch", 0, sysex::kDataMask, 0);
  QComboBox* pacing_ = named("Pacing", new QComboBox);
  QPlainTextEdit* content_ = output("Patch content", "Get shows the chosen patch here.");
};

}  // namespace sysexbench::gui
