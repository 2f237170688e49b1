// The real window with a million events, and with a bus that is full.
#include <QApplication>
#include <QLineEdit>
#include <QSettings>
#include <QSlider>
#include <QTableView>
#include <QTemporaryDir>
#include <fstream>

#include "bench/measure.hpp"
#include "gui/qt_text.hpp"
#include "gui/window/main_window.hpp"
#include "sim/base/packetizer.hpp"
#include "sim/base/random.hpp"
#include "sim/formats/capture/recording.hpp"
#include "sim/os/output_file.hpp"
#include "sim/target/loopback.hpp"

namespace sysexbench::bench {
namespace {

using gui::MainWindow;

constexpr std::size_t kMillion = 1'000'000;

// Half notes, half SysEx of 6 to 30 bytes, and every hundredth one of 256; one in 500 is cut.
ByteVector mixed_packets(Random& random, std::size_t number) {
  ByteVector message{0x90, random.data_byte(), random.data_byte()};
  if (number % 2 == 1) {
    message = {sysex::kSysexStart, 0x7D, 0x7F};
    message.resize(number % 100 == 1 ? 255 : 5 + random.below(25), random.data_byte());
    message.push_back(number % 500 == 3 ? 0x01 : sysex::kSysexEnd);
  }
  return packetize(sysex::cable_at(random.below(4)), message);
}

void write_mixed_capture(const std::string& path) {
  OutputFile file(path);
  CaptureMaker capture([&](Bytes block) { file.write(block); });
  Random random(1);
  for (std::size_t i = 0; i < kMillion; ++i)
    capture.write({Duration(200 * i), kTargetDevice, static_cast<Direction>(random.below(2)),
                   mixed_packets(random, i)},
                  "Busy");
  file.commit();
}

double resident_mebibytes(std::string_view key) {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != key) {
  }
  double kibibytes = 0;
  status >> kibibytes;
  return kibibytes / 1024;
}

template <typename Action>
double millis_for(Action action) {
  QElapsedTimer clock;
  clock.start();
  action();
  return static_cast<double>(clock.nsecsElapsed()) / 1e6;
}

// Returns the longest that the window went without a turn of its event loop.
template <typename Condition>
double run_until(Condition is_over) {
  QElapsedTimer clock;
  double longest = 0;
  QEventLoop loop;
  QTimer pulse;
  QObject::connect(&pulse, &QTimer::timeout, [&] {
    longest = std::max(longest, static_cast<double>(clock.restart()));
    if (is_over()) loop.quit();
  });
  clock.start();
  pulse.start(2);
  loop.exec();
  return longest;
}

void measure_file(Scorecard& card, const std::string& path) {
  MainWindow window;
  window.show();
  const QAbstractItemModel& model = *window.findChild<QTableView*>()->model();
  bool is_loaded = false;
  QObject::connect(&window.bench().files, &gui::FileWorker::load_ended, [&] { is_loaded = true; });
  card.at_most("Until the first rows are painted", millis_for([&] {
                 window.bench().open_file(gui::qt(path));
                 run_until([&] { return model.rowCount() != 0 || is_loaded; });
                 window.repaint();
               }),
               "ms", 1000);
  const History* history = nullptr;
  card.note("Until all are there", millis_for([&] {
              run_until([&] {
                history = &window.bench().playhead.history();
                return is_loaded &&
                       static_cast<std::size_t>(model.rowCount()) == history->entries.size();
              });
            }),
            "ms");
  card.at_least("Events", model.rowCount(), "", kMillion);

  Random random(2);
  const auto slowest = [&](auto action) {
    double most = 0;
    for (int i = 0; i < 50; ++i) {
      QApplication::processEvents();
      most = std::max(most, millis_for([&] {
                        action();
                        window.repaint();
                      }));
    }
    return most;
  };
  auto* const slider = window.findChild<QSlider*>("Seek");
  card.at_most("Seek and repaint of the window, slowest of 50",
               slowest([&] { slider->setValue(static_cast<int>(random.below(10'000))); }), "ms",
               50);
  card.at_most("Choice of an event and repaint, slowest of 50",
               slowest([&] { window.bench().playhead.choose(random.below(kMillion)); }), "ms", 50);
  window.findChild<QTableView*>()->selectAll();
  card.at_most("Repaint with all rows selected, slowest of 50", slowest([] {}), "ms", 50);
  card.at_most("Peak memory", resident_mebibytes("VmHWM:"), "MiB", 400);
}

// The loopback doubles what is sent, and the two directions share the bus's 19 transfers a frame.
void measure_live(Scorecard& card) {
  constexpr Millis kLength{40'000};
  std::atomic<bool> is_over = false;
  std::atomic<double> load = 0;
  MainWindow window;
  window.show();
  gui::DeviceLink& link = window.bench().link;
  window.bench().connect_to("sim");
  run_until([&] { return link.facts().has_value(); });
  link.run("Flooding", [&](RecordedTarget& target) {
    switch_loopback(target, sysex::bench_control::Loopback::kOn);
    Random random(3);
    const auto began = std::chrono::steady_clock::now();
    const Duration start = target.now();
    for (std::size_t number = 0; target.now() - start < kLength; target.wait(Millis{1})) {
      std::this_thread::sleep_until(began + (target.now() - start));
      if (target.has_unsent()) continue;
      ByteVector packets;
      while (packets.size() < 100 * sysex::kTransferSize)
        append(packets, mixed_packets(random, number++));
      target.send(packets);
    }
    load =
        static_cast<double>(target.snapshot()->transfers.end()) /
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - began).count();
    is_over = true;
    return "";
  });
  double peak = 0;
  const double stall = run_until([&] {
    peak = std::max(peak, resident_mebibytes("VmRSS:"));
    return is_over.load();
  });
  card.at_least("Live, 40 s: transfers a millisecond of wall clock", load, "", 17);
  card.note("  events", static_cast<double>(window.bench().playhead.history().entries.end()), "");
  card.at_most("  longest pause of the event loop", stall, "ms", 200);
  card.at_most("  peak memory", peak, "MiB", 400);
}

}  // namespace
}  // namespace sysexbench::bench

// Each part in a process of its own, so that neither inherits the other's heap.
int main(int argc, char** argv) {
  using namespace sysexbench::bench;
  return run_benchmark([&](Scorecard& card) {
    const QTemporaryDir folder;
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, folder.path());
    const QApplication application(argc, argv);
    QApplication::setStyle("Fusion");
    if (QApplication::arguments().contains("live")) return measure_live(card);
    const std::string path = folder.filePath("million.pcapng").toStdString();
    write_mixed_capture(path);
    measure_file(card, path);
  });
}
