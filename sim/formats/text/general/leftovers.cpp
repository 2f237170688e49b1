#include "sim/formats/text/general/leftovers.hpp"

#include "sim/base/text.hpp"
#include "sim/formats/dump/syx_reader.hpp"
#include "sim/formats/text/general/labels.hpp"

namespace sysexbench {
namespace {

bool is_status_token(const Tokens& tokens, std::size_t i) {
  ByteVector bytes;
  return tokens.append_bytes(i, tokens.base_as_status(i), bytes) && !bytes.empty() &&
         !sysex::is_data(bytes[0]);
}

// C4 and D3 are also the names of notes, and F8 of a key.
bool follows_a_name(const Tokens& tokens, std::size_t i) {
  for (std::size_t at = i - std::min<std::size_t>(i, 6); at < i; ++at) {
    const std::string word = to_lower(tokens.text(at).substr(0, 4));
    if (word == "note" || word == "key") return true;
  }
  return false;
}

// A 93 in the midst of other numbers is one of them, and no status.
bool is_within_a_list(const Tokens& tokens, std::size_t begin, std::size_t end) {
  if (tokens.kind(begin) != TokenKind::kBare || !is_all_digits(tokens.text(begin))) return false;
  for (std::size_t i = begin; i < end; ++i) {
    if (tokens.kind(i) == TokenKind::kMarked) return true;
  }
  const auto is_joined = [&](std::size_t i) {
    return tokens.is_one_byte(i - 1) && tokens.mark(i) == tokens.mark(begin + 1);
  };
  if (!is_joined(begin) || tokens.ends_sysex(begin - 1)) return false;
  return tokens.kind(begin - 1) == TokenKind::kMarked || tokens.mark(begin) == "," ||
         (is_joined(begin - 1) && is_joined(begin - 2));
}

// It is what the line is about: it follows the label directly, and no sentence goes on behind it.
bool is_payload(const Tokens& tokens, std::size_t begin, std::size_t end) {
  constexpr std::size_t kLongestLabel = 16;
  const std::string before = tokens.mark(begin);
  const bool follows_label = before.find_first_not_of(":,;|\t\"'`[](){}<>-") == std::string::npos;
  const bool is_closed =
      end == tokens.size() || tokens.begins_sysex(end) || !tokens.mark(end).empty();
  return follows_label && is_closed && begin <= kLongestLabel;
}

bool is_convincing(const Tokens& tokens, std::size_t begin, const ByteRun& run, bool is_logged) {
  if (tokens.kind(begin) == TokenKind::kLiteral) return is_logged || run.bytes.size() >= 3;
  if (is_within_a_list(tokens, begin, run.end)) return false;
  const bool is_decimal = tokens.base_as_status(begin) == NumberBase::kDecimal;
  const bool is_figure = is_all_digits(tokens.text(begin));
  if (tokens.ends_sysex(begin - 1) && tokens.gap(begin) == tokens.gap(begin - 1) && !is_decimal)
    return true;
  // FF FF FF is a filler far more often than three resets.
  if (run.bytes.size() < 3 || sysex::is_real_time(run.bytes[0])) {
    const bool is_alone = run.end == tokens.size() &&
                          (tokens.kind(begin) == TokenKind::kPacked || run.bytes.size() < 3);
    const bool is_after_word =
        tokens.mark(begin).empty() && tokens.kind(begin - 1) == TokenKind::kWord;
    return is_logged && is_alone && is_payload(tokens, begin, run.end) &&
           !follows_a_name(tokens, begin) &&
           (!is_after_word || direction_in(tokens, begin - 1, begin)) &&
           (!is_figure || (is_decimal && tokens.mark(begin).ends_with('[')));
  }
  if (tokens.kind(begin) == TokenKind::kPacked) {
    const bool is_like_count = is_figure && run.end < tokens.size() &&
                               tokens.mark(run.end).find_first_of(")]}\"'`") == std::string::npos;
    return is_logged && is_payload(tokens, begin, run.end) && !is_like_count;
  }
  if (!is_decimal) return true;
  return !tokens.begins_sysex(run.end) && is_payload(tokens, begin, run.end) &&
         (is_logged || tokens.mark(begin).ends_with('['));
}

}  // namespace

ByteVector Leftovers::short_messages(bool is_logged, Notation& notation) const {
  return find_short_messages(notation, [&](std::size_t at, const ByteRun& run) {
    return is_convincing(tokens, at, run, is_logged);
  });
}

ByteVector Leftovers::find_short_messages(Notation& notation, const Judge& is_taken) const {
  for (std::size_t at = begin; at < end;) {
    if (!is_status_token(tokens, at)) {
      ++at;
      continue;
    }
    const std::string usual = tokens.mark(at + 1);
    std::size_t last = at + 1;
    while (last < end && tokens.is_one_byte(at) && tokens.is_one_byte(last) &&
           tokens.mark(last) == usual)
      ++last;
    notation = Notation::at(tokens, at, NumberBase::kUnknown);
    if (notation.base == NumberBase::kUnknown && usual != ",") notation.base = NumberBase::kHex;
    ByteRun run = decode_run(tokens, at, last, notation);
    if (run.mistake.empty() && are_short_messages(run.bytes) && is_taken(at, run))
      return std::move(run.bytes);
    // It may have been a time, with the status behind it.
    at = last - at > 1 && last - at <= 4 ? at + 1 : last;
  }
  return {};
}

bool Leftovers::have_trace_of_sysex() const {
  const auto is_number = [&](std::size_t i) {
    return i >= begin && i < end && tokens.has_bytes(i);
  };
  for (std::size_t i = begin; i < end; ++i) {
    if (tokens.kind(i) == TokenKind::kLiteral ||
        (!tokens.is_one_byte(i) && tokens.text(i).size() >= 6)) {
      const std::string text = to_lower(tokens.text(i));
      const std::size_t start = text.find("f0");
      if (start != std::string::npos && text.find("f7", start) != std::string::npos) return true;
    }
    if (!tokens.is_one_byte(i)) continue;
    // 240 and 247 are everyday numbers.
    const std::size_t reach = tokens.base_as_status(i) == NumberBase::kDecimal ? 2 : 1;
    if (tokens.ends_sysex(i) && is_number(i - 1) && is_number(i - reach)) return true;
    if (tokens.begins_sysex(i) && is_number(i + 1) && is_number(i + reach)) return true;
  }
  return false;
}

bool Leftovers::may_hold_message() const {
  constexpr std::size_t kLongWord = 24;
  constexpr std::size_t kSeveral = 4;
  std::size_t since_status = 0;
  for (std::size_t i = begin; i < end; ++i) {
    const std::string_view text = tokens.text(i);
    const bool is_encoded =
        text.size() >= kLongWord && std::any_of(text.begin(), text.end(), is_decimal_digit);
    const bool is_packed_hex =
        tokens.kind(i) == TokenKind::kPacked && text.size() >= 6 && !is_all_digits(text);
    // Such as "status 0x90, note 0x3C, velocity 0x40".
    if (tokens.kind(i) == TokenKind::kMarked && (since_status != 0 || is_status_token(tokens, i)))
      ++since_status;
    if (since_status == 3 || is_encoded || is_packed_hex || tokens.kind(i) == TokenKind::kLiteral)
      return true;
  }
  Notation notation;
  const auto is_long_enough = [](std::size_t, const ByteRun& run) {
    return run.bytes.size() >= 3 && run.bytes[0] < sysex::kSysexStart;
  };
  return longest_row() >= kSeveral || have_trace_of_sysex() ||
         !find_short_messages(notation, is_long_enough).empty();
}

std::size_t Leftovers::longest_row() const {
  std::size_t longest = 0;
  for (std::size_t i = begin, row = 0; i < end; ++i) {
    row = tokens.has_bytes(i) ? row + 1 : 0;
    // Where bytes are expected, 10:20:30 may be three of them.
    if (tokens.kind(i) == TokenKind::kClock && i + 1 == tokens.size() &&
        tokens.text(i).find('.') == std::string_view::npos)
      row = split(tokens.text(i), ':').size();
    longest = std::max(longest, row);
  }
  return longest;
}

}  // namespace sysexbench
