#include "gui/panels/test_panel.hpp"

#include <QHeaderView>
#include <QScopeGuard>

#include "conformance/fuzz/fuzzer.hpp"
#include "conformance/report/suite_report.hpp"
#include "conformance/vectors/library.hpp"
#include "sim/target/loopback.hpp"

namespace sysexbench::gui {
namespace {

// The verdict stands at the end, as a finding.
Snapshot history_of(const conformance::CaseResult& result, const Declaration& declared) {
  HistoryRecorder recorder({.timeout = std::min(declared.timeout, kLongestTimeout)});
  for (const conformance::Crossing& each : result.trace)
    recorder.feed({each.time, kTargetDevice, each.direction, each.bytes, each.kind});
  const Duration end = recorder.history().end_time;
  recorder.finish(end);
  const std::string text = summary_of(result);
  recorder.on_event({.type = EventType::kFinding,
                     .time = end,
                     .device = kTargetDevice,
                     .direction = Direction::kIn,
                     .kind = name_of(result.verdict),
                     .text = text});
  return recorder.snapshot();
}

}  // namespace

TestPanel::TestPanel(DeviceLink& link) : DevicePanel(link, "Tests") {
  only_->setPlaceholderText("All cases, or some: rx/timeout/*");
  may_overwrite_->setToolTip(
      "Otherwise a real device gets SysEx under the id 7D only, and keeps its patches");
  connect(&link, &DeviceLink::changed, this, [this] {
    const std::optional<TargetFacts>& facts = link_.facts();
    may_overwrite_->setChecked(false);
    may_overwrite_->setVisible(facts && facts->abilities.is_real);
  });
  results_->setColumnCount(2);
  results_->setHeaderHidden(true);
  results_->setRootIsDecorated(false);
  results_->setUniformRowHeights(true);
  results_->setColumnWidth(0, fontMetrics().horizontalAdvance("crash") + 16);
  connect(results_, &QTreeWidget::itemClicked, this, &TestPanel::show_result);
  connect(results_, &QTreeWidget::itemActivated, this, &TestPanel::show_result);
  add_row({only_, button("Run the suite", [this] { run_suite(); })});
  add_row({seed_, cases_, button("Fuzz", [this] { run_fuzzer(); })});
  column_->addWidget(may_overwrite_);
  column_->addWidget(results_, 1);
  column_->addWidget(explanation_, 1);
}

void TestPanel::run(const QString& label, Test test) {
  link_.run(label, [this, test = std::move(test),
                    may_overwrite = may_overwrite_->isChecked()](RecordedTarget& target) {
    post_to(this, [this] {
      results_->clear();
      explanation_->clear();
      traces_.clear();
      failures_ = 0;
    });
    // Each failure keeps its own traffic; the rest would only bury the recording.
    target.set_paused(true);
    const auto resume = qScopeGuard([&] { target.set_paused(false); });
    const conformance::Subject subject{&target, target.declaration().value(), may_overwrite};
    const LoopbackGuard guard(target, subject.declaration.is_this_engine(), true);
    return test(subject);
  });
}

void TestPanel::run_suite() {
  std::vector<std::string> globs;
  for (const QString& glob : only_->text().split(' ', Qt::SkipEmptyParts))
    globs.push_back(glob.toStdString());
  run("The suite", [this, globs](const conformance::Subject& subject) {
    const std::vector<conformance::Case> cases =
        conformance::select_cases(conformance::load_cases(), globs);
    conformance::SuiteReport suite;
    for (const conformance::Case& each : cases) {
      link_.set_progress(suite.results.size(), cases.size());
      report(suite.results.emplace_back(run_case(each, subject)), subject);
    }
    return fmt::format("{}: {}", count_of(cases.size(), "case"), suite.tally());
  });
}

void TestPanel::run_fuzzer() {
  const conformance::FuzzPlan plan{static_cast<std::uint64_t>(seed_->value()),
                                   static_cast<std::uint64_t>(cases_->value())};
  run("Fuzzing", [this, plan](const conformance::Subject& subject) {
    const conformance::FuzzReport found =
        fuzz(subject, plan, [&](const conformance::FuzzReport& so_far, bool /*is_shrinking*/) {
          link_.set_progress(so_far.cases, plan.cases);
          return !link_.is_cancelled();
        });
    for (const conformance::FuzzFailure& failure : found.failures)
      report(failure.as_case_result(), subject);
    std::string outcome =
        fmt::format("{}, {}: {}", count_of(found.cases, "case"), count_of(found.packets, "packet"),
                    count_of(found.failures.size(), "failure"));
    print(explanation_, outcome);
    return outcome;
  });
}

void TestPanel::report(const conformance::CaseResult& result, const conformance::Subject& subject) {
  const bool went_wrong = result.verdict >= conformance::Verdict::kWarn;
  const std::string words = went_wrong
                                ? join(explanation_of(result), "\n")
                                : printable(result.text.empty() ? result.of->rule : result.text);
  post_to(this, [this, went_wrong,
                 columns = QStringList{qt(name_of(result.verdict)), qt(result.of->id)},
                 words = qt(words),
                 trace = went_wrong ? history_of(result, subject.declaration) : nullptr] {
    auto* const item = new QTreeWidgetItem(columns);
    item->setData(0, Qt::UserRole, words);
    if (went_wrong) {
      item->setForeground(0, colours().bad);
      traces_[item] = trace;
    }
    results_->insertTopLevelItem(went_wrong ? failures_++ : results_->topLevelItemCount(), item);
    if (went_wrong && results_->currentItem() == nullptr) results_->scrollToTop();
  });
}

void TestPanel::show_result(QTreeWidgetItem* item) {
  explanation_->setPlainText(item->data(0, Qt::UserRole).toString());
  if (const auto trace = traces_.find(item); trace != traces_.end())
    Q_EMIT trace_chosen(item->text(1), trace->second);
}

}  // namespace sysexbench::gui
