#pragma once

#include <QCheckBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QSpinBox>

#include "gui/qt_text.hpp"
#include "sim/analysis/analyzer.hpp"
#include "sim/base/limits.hpp"

namespace sysexbench::gui {

/// Lets the user change the firmware that files are replayed as. Returns false if they cancel.
inline bool ask_for_firmware(QWidget& window, AnalyzerConfig& firmware) {
  QDialog dialog(&window);
  dialog.setWindowTitle("Replay as this firmware");
  auto* const form = new QFormLayout(&dialog);
  // `least` shows as `special`, if that is given.
  const auto add = [&](const QString& label, auto value, int least, auto most,
                       const QString& special) {
    auto* const box = named(label, new QSpinBox);
    box->setRange(least, static_cast<int>(most));
    box->setSpecialValueText(special);
    box->setValue(static_cast<int>(value));
    form->addRow(label, box);
    return box;
  };
  const QSpinBox* const cables = add("Cables", firmware.cables, 1, sysex::kMaxCables, {});
  const QSpinBox* const longest =
      add("Longest SysEx", firmware.max_sysex, 1, kMaxSysexBytes, "any length");
  const QSpinBox* const timeout =
      add("Timeout in ms", firmware.timeout.count(), 0, kLongestTimeout.count(), "none");
  auto* const survives = new QCheckBox("A SysEx goes on after another message, as in MIOS32");
  survives->setChecked(firmware.sysex_survives_interruption);
  form->addRow(survives);
  auto* const buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
  form->addRow(buttons);
  QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
  QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
  if (dialog.exec() != QDialog::Accepted) return false;
  firmware = {static_cast<std::size_t>(cables->value()),
              longest->value() == 1 ? 0 : static_cast<std::size_t>(longest->value()),
              Millis(timeout->value()), survives->isChecked()};
  return true;
}

}  // namespace sysexbench::gui
