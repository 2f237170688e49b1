#pragma once

#include "conformance/run/runner.hpp"

namespace sysexbench::conformance {

/// The cases that a stack is known to miss: an id or a glob to a line.
class KnownFailures {
 public:
  KnownFailures() = default;

  /// Throws Error, with file and line, for a mistake.
  KnownFailures(std::string_view text, std::string file);

  bool is_empty() const { return entries_.empty(); }
  bool lists(std::string_view id) const;

  /// A line for each entry that no longer holds: all its cases ran and passed, or it names none
  /// of `suite`.
  std::vector<std::string> stale_entries(const std::vector<Case>& suite,
                                         const std::vector<CaseResult>& results) const;

  /// The file that makes these results green.
  static std::string text_for(const std::vector<CaseResult>& results);

 private:
  struct Entry {
    std::string glob;
    std::size_t line = 0;
  };

  std::string file_;
  std::vector<Entry> entries_;
};

}  // namespace sysexbench::conformance
