#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "sim/base/transfer.hpp"

namespace sysexbench {

/// A shell command that is talked to in lines. It ends with this object, and so does all that it
/// has started.
class Subprocess {
 public:
  enum class Outcome : std::uint8_t { kLine, kEnded, kSilent };

  /// Throws Error if not even the shell can be started.
  explicit Subprocess(const std::string& command);
  ~Subprocess();
  Subprocess(const Subprocess&) = delete;
  Subprocess& operator=(const Subprocess&) = delete;

  /// Returns false if it has long stopped reading its input.
  bool write_line(std::string line);

  /// A line that grows beyond all reason is returned unfinished.
  Outcome read_line(std::string& line, Millis patience);
  bool has_unread_output() const { return !unread_.empty(); }

  /// Closes its input, gives it `patience` to end, then kills it. Returns how it ended.
  std::string stop(Millis patience);

  /// The last lines of its standard error, all of which goes to the log.
  std::string last_words() const;

 private:
  using Pipe = std::array<int, 2>;

  bool collect(Millis patience);
  void close_pipes();

  int id_ = 0;
  Pipe input_{-1, -1};
  Pipe output_{-1, -1};
  Pipe errors_{-1, -1};
  std::string unread_;
  std::string error_tail_;
};

/// Quoted, so that a shell takes it as one word, exactly.
std::string shell_word(std::string_view text);

}  // namespace sysexbench
