#pragma once

#include <QCheckBox>
#include <QLineEdit>

#include "gui/panels/device_panel.hpp"

namespace sysexbench::gui {

/// Sends typed hex, a file or a note, asks who the device is, and shows the replies.
class SendPanel final : public DevicePanel {
 public:
  explicit SendPanel(DeviceLink& link);

 private:
  using Transfers = std::vector<ByteVector>;

  /// `make` runs in the job. There is a pause after each transfer but the last.
  void send(std::function<Transfers(Cable)> make, Millis pause = {});
  void send_hex();
  void send_file();
  void send_note();
  void identify_device();

  QLineEdit* hex_ = named("Hex", new QLineEdit);
  QCheckBox* is_raw_ = named("Raw packets", new QCheckBox("Raw packets"));
  QSpinBox* cable_ = cable_number();
  QSpinBox* note_ = number("Note", 0, sysex::kDataMask, 60);
  QSpinBox* channel_ = number("Channel", 1, 16, 1);
  QPlainTextEdit* replies_ = output("Replies", "Replies appear here.");
};

}  // namespace sysexbench::gui
