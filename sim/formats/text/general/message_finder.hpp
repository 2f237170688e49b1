#pragma once

#include "sim/formats/text/general/byte_run.hpp"
#include "sim/formats/text/general/labels.hpp"
#include "sim/formats/text/harvest.hpp"

namespace sysexbench {

/// Finds the bytes of messages among a line's other tokens, and follows a SysEx from line to line.
class MessageFinder {
 public:
  MessageFinder(NumberBase base, Harvest& found) : chosen_base_(base), found_(&found) {}

  /// `line` has the time and the direction, and `is_logged` says whether the text gave one of them.
  /// Returns how many tokens stand before the first byte, or nothing if there is none. Throws
  /// Error.
  std::optional<std::size_t> read(Tokens& tokens, const LoggedLine& line, bool is_logged);
  void finish();

  bool is_open(Direction direction) const { return streams_[index_of(direction)].is_open; }
  /// Of the SysEx that the latest bytes left unfinished.
  std::optional<Direction> open_direction() const {
    return is_open(latest_) ? std::optional(latest_) : std::nullopt;
  }
  bool is_decimal() const {
    return streams_[index_of(latest_)].notation.base == NumberBase::kDecimal;
  }

 private:
  struct Stream {
    bool is_open = false;
    bool is_logged = false;
    Notation notation;
    Label label;
    /// An F0 or 240 with next to nothing behind it, until a line goes on from it.
    std::optional<LoggedLine> unconfirmed;
  };

  static std::size_t index_of(Direction direction) { return static_cast<std::size_t>(direction); }
  Stream& stream() { return streams_[index_of(line_.direction)]; }

  std::optional<std::size_t> continuation_in(const Tokens& tokens);
  bool read_plain(const Tokens& tokens, std::size_t begin, bool goes_on);
  std::optional<std::size_t> go_on(const Tokens& tokens, std::size_t begin);
  std::optional<std::size_t> search(Tokens& tokens, std::size_t at);
  bool accept(const Tokens& tokens, std::size_t begin, const ByteRun& run,
              const Notation& notation);
  bool read_leftovers(const Tokens& tokens, std::size_t begin, std::size_t end);
  void emit(const ByteRun& run, const Notation& notation);
  void give_up(Stream& open, std::string_view cause);

  NumberBase chosen_base_;
  Harvest* found_;
  std::array<Stream, 2> streams_;
  Direction latest_ = Direction::kOut;
  /// Once a line has been nothing but a message, every line of numbers is bytes, stray ones too.
  std::optional<Notation> plain_notation_;

  LoggedLine line_;
  std::size_t label_size_ = 0;
  bool is_logged_ = false;
};

}  // namespace sysexbench
