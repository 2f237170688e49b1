#include "gui/panels/simulator_panel.hpp"

#include <QGroupBox>

#include "sim/backends/sim/sim_device.hpp"
#include "sim/target/loopback.hpp"

namespace sysexbench::gui {

SimulatorPanel::SimulatorPanel(DeviceLink& link) : DevicePanel(link, "Simulator") {
  host_->addItems({"Raw host", "Linux host", "macOS host", "Windows host", "Fragile host"});
  loopback_->addItems({"Loopback off", "Loopback on", "Loopback streams"});
  connect(host_, &QComboBox::currentIndexChanged, this, &SimulatorPanel::apply);
  connect(loopback_, &QComboBox::activated, this, [this](int mode) {
    link_.run("Switching the loopback", [mode](RecordedTarget& target) {
      switch_loopback(target, static_cast<sysex::bench_control::Loopback>(mode));
      return "";
    });
  });
  add_row({host_, loopback_});
  add_faults();
  add_row(
      {button("Inject a timeout", [this] { inject_timeout(); }), button("Reset the bus", [this] {
         loopback_->setCurrentIndex(0);
         link_.run("The reset", [](RecordedTarget& target) {
           target.reset();
           return "The bus was reset";
         });
       })});

  QPushButton* const previous = button("Previous", [this] { press(sysex::Button::kPrevious); });
  QPushButton* const next = button("Next", [this] { press(sysex::Button::kNext); });
  QPushButton* const send = button("Send patch", [this] { press(sysex::Button::kSend); });
  add_row({new QLabel("Its buttons:"), previous, next, send});
  need_simulator_.insert(need_simulator_.end(), {previous, next, send});
  column_->addStretch();
  connect(&link, &DeviceLink::changed, this, &SimulatorPanel::start_afresh);
}

void SimulatorPanel::add_faults() {
  constexpr int kColumns = 3;
  auto* const box = new QGroupBox("Faults");
  auto* const grid = new QGridLayout(box);
  grid->setVerticalSpacing(2);
  for (int i = 0; i <= static_cast<int>(FaultKind::kWriteFailure); ++i) {
    const QString name = qt(name_of(static_cast<FaultKind>(i)));
    faults_.push_back(named(name, new QCheckBox(name)));
    grid->addWidget(faults_.back(), i / kColumns, i % kColumns);
    connect(faults_.back(), &QCheckBox::toggled, this, &SimulatorPanel::apply);
    if (is_device_fault(static_cast<FaultKind>(i))) need_simulator_.push_back(faults_.back());
  }
  chance_->setSuffix(" %");
  side_->addItems({"on OUT transfers", "on IN transfers"});
  connect(chance_, &QSpinBox::valueChanged, this, &SimulatorPanel::apply);
  connect(side_, &QComboBox::currentIndexChanged, this, &SimulatorPanel::apply);
  const int row = grid->rowCount();
  grid->addWidget(chance_, row, 0);
  grid->addWidget(side_, row, 1, 1, 2);
  column_->addWidget(box);
}

void SimulatorPanel::start_afresh() {
  const std::optional<TargetFacts>& facts = link_.facts();
  setEnabled(facts && !facts->abilities.is_real);
  for (QWidget* widget : need_simulator_) widget->setEnabled(facts && facts->is_simulator);
  for (QCheckBox* fault : faults_) fault->setChecked(false);
  host_->setCurrentIndex(0);
  loopback_->setCurrentIndex(0);
}

void SimulatorPanel::apply() {
  BusOptions options{.host = static_cast<HostKind>(host_->currentIndex())};
  for (const QCheckBox* box : faults_) {
    if (!box->isChecked()) continue;
    Fault& fault = options.faults.emplace_back(parse_fault(box->objectName().toStdString()));
    fault.chance = chance_->value() / 100.0;
    fault.direction = static_cast<Direction>(side_->currentIndex());
  }
  link_.run("Setting faults", [options](RecordedTarget& target) {
    dynamic_cast<VirtualBus&>(target.inner()).configure(options);
    if (SimDevice* const device = target.simulator()) device->set_faults(options.faults);
    return count_of(options.faults.size(), "fault") + " switched on";
  });
}

void SimulatorPanel::press(sysex::Button which) {
  link_.run("Pressing the button", [which](RecordedTarget& target) {
    target.simulator()->press(which);
    return fmt::format("The device is on patch {}",
                       target.simulator()->application().panel().chosen().patch);
  });
}

void SimulatorPanel::inject_timeout() {
  link_.run("Injecting", [](RecordedTarget& target) {
    target.send_setup(packetize(Cable{0}, ByteVector{sysex::kSysexStart, 0x7D, 0x7F}));
    target.wait(Millis{1});
    return "The start of a SysEx was sent on cable 0, and no end follows";
  });
}

}  // namespace sysexbench::gui
