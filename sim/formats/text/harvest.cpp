#include "sim/formats/text/harvest.hpp"

#include "sim/base/text.hpp"

namespace sysexbench {

void Harvest::Tally::count(std::uint64_t line) {
  if (std::exchange(latest, line) != line && lines++ == 0) first = line;
}

void Harvest::add(LoggedLine line, std::string_view form) {
  if (!line.bytes.empty() && std::find(forms_.begin(), forms_.end(), form) == forms_.end())
    forms_.emplace_back(form);
  if (line.position == Position{}) line.position = {Position::Unit::kLine, line_number};
  lines.push_back(std::move(line));
}

void Harvest::leave_out(std::string_view doubt) {
  left_out_.count(line_number);
  has_only_titles_ = has_only_titles_ && forms_.empty() && doubt.empty();
  if (doubt.empty()) return;
  if (doubtful_.lines == 0) doubt_ = doubt;
  doubtful_.count(line_number);
}

Reading Harvest::reading() const { return {join(forms_, " and "), left_out_.lines}; }

std::string Harvest::first_doubt() const {
  return doubt_.empty() ? "" : fmt::format("line {}: {}", doubtful_.first, doubt_);
}

void Harvest::warn(EventSink& notes, Duration time) const {
  const auto say = [&](std::string_view kind, const std::string& text) {
    notes.on_event({.type = EventType::kWarning, .time = time, .kind = kind, .text = text});
  };
  const std::string count = fmt::format("left out {}, from line {} on",
                                        count_of(left_out_.lines, "line"), left_out_.first);
  if (doubtful_.lines != 0) {
    say({}, fmt::format("{}; {} may hold a message, as {}", count, with_commas(doubtful_.lines),
                        first_doubt()));
  } else if (!has_only_titles_) {
    say(kHarmlessWarning, count + ", with no bytes of a message");
  }
  if (remarks_.lines != 0) {
    say(kHarmlessWarning, fmt::format("passed over SysEx in {}, from line {} on",
                                      count_of(remarks_.lines, "remark"), remarks_.first));
  }
}

}  // namespace sysexbench
