#pragma once

#include <deque>

#include "sim/formats/logged_line.hpp"
#include "sim/formats/reader.hpp"

namespace sysexbench {

/// What has been found in a text, and an account of what has not been used.
class Harvest {
 public:
  void add(LoggedLine line, std::string_view form);

  /// `doubt` says why a message may be lost with it. There is none for a title or a sentence.
  void leave_out(std::string_view doubt = {});
  void pass_over_remark_with_sysex() { remarks_.count(line_number); }

  Reading reading() const;
  void warn(EventSink& notes, Duration time) const;
  /// "line 3: …", or empty.
  std::string first_doubt() const;

  std::deque<LoggedLine> lines;
  std::uint64_t line_number = 0;  ///< that all the above are about

 private:
  struct Tally {
    std::uint64_t lines = 0;
    std::uint64_t first = 0;
    std::uint64_t latest = 0;

    void count(std::uint64_t line);
  };

  std::vector<std::string> forms_;
  Tally left_out_;
  Tally doubtful_;
  Tally remarks_;
  std::string doubt_;
  bool has_only_titles_ = true;
};

}  // namespace sysexbench
