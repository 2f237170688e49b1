#pragma once

#include <QBoxLayout>
#include <QCommandLinkButton>

#include "gui/qt_text.hpp"
#include "gui/window/workbench.hpp"

namespace sysexbench::gui {

/// What stands in the window while nothing is open.
inline QWidget* make_welcome_page(Workbench& bench) {
  auto* const page = new QWidget;
  auto* const column = new QVBoxLayout(page);
  auto* const title = new QLabel("sysexbench");
  QFont large = title->font();
  large.setPointSizeF(large.pointSizeF() * 2.6);
  title->setFont(large);
  column->addStretch(2);
  column->addWidget(title, 0, Qt::AlignHCenter);
  column->addWidget(new QLabel("What was said on each USB-MIDI cable, and what went wrong"), 0,
                    Qt::AlignHCenter);
  column->addSpacing(24);
  const auto offer = [&](const QString& text, const QString& description,
                         std::function<void()> action) {
    auto* const button = named(text, new QCommandLinkButton(text, description));
    button->setFixedWidth(page->fontMetrics().averageCharWidth() * 74);
    column->addWidget(button, 0, Qt::AlignHCenter);
    QObject::connect(button, &QPushButton::clicked, page, std::move(action));
  };
  offer("Open the sample capture",
        "A synthesizer with a few firmware bugs; F8 goes to the next one",
        [&bench] { bench.open_sample(); });
  offer("Start the simulator", "Talk to the reference device, inject faults, run the suite",
        [&bench] { bench.connect_to("sim"); });
  offer("Open a file…", "A USB capture, a dump, a MIDI file or a log; or drop one here",
        [&bench] { bench.choose_file(); });
  column->addStretch(3);
  return page;
}

}  // namespace sysexbench::gui
