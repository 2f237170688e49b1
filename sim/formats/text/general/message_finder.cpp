#include "sim/formats/text/general/message_finder.hpp"

#include "sim/base/hex.hpp"
#include "sim/formats/dump/syx_reader.hpp"
#include "sim/formats/text/general/leftovers.hpp"
#include "sim/formats/text/general/offset_dump.hpp"

namespace sysexbench {
namespace {

constexpr std::size_t kConvincingSize = 3;

std::size_t after_clocks(const Tokens& tokens) {
  std::size_t at = 0;
  while (tokens.kind(at) == TokenKind::kClock) ++at;
  return at;
}

std::size_t next_sysex(const Tokens& tokens, std::size_t at) {
  while (at < tokens.size() && !tokens.begins_sysex(at)) ++at;
  return at;
}

bool is_written_as(const Tokens& tokens, std::size_t i, const Notation& notation) {
  if (notation.kind == TokenKind::kLiteral) return tokens.kind(i) == TokenKind::kLiteral;
  if (notation.kind == TokenKind::kPacked) return tokens.has_bytes(i);
  return tokens.byte(i, notation.base) ||
         (notation.base == NumberBase::kUnknown && tokens.is_one_byte(i));
}

// The first number is a status, and not a count or a time that happens to look like one.
bool begins_with_message(const Tokens& tokens, std::size_t begin, Notation notation) {
  const std::size_t start = next_sysex(tokens, begin);
  if (start == begin) {
    if (notation.base != NumberBase::kDecimal) return true;
    const std::size_t second = next_sysex(tokens, begin + 1);
    return second == tokens.size() || (second > begin + 1 && tokens.ends_sysex(second - 1)) ||
           second > begin + kConvincingSize;
  }
  if (notation.base == NumberBase::kUnknown) notation.base = NumberBase::kHex;
  const ByteRun run = decode_run(tokens, begin, start, notation);
  if (!run.mistake.empty() || run.bytes.empty()) return false;
  const bool is_figure = is_all_digits(tokens.text(begin));
  if (start < tokens.size()) {
    const bool is_set_apart = start == begin + 1 || tokens.mark(start) != tokens.mark(start + 1);
    return are_short_messages(run.bytes) && !(is_figure && is_set_apart);
  }
  const std::size_t size = std::max<std::size_t>(sysex::short_message_size(run.bytes[0]), 1);
  const bool is_followed_by_other_kind =
      is_figure && tokens.has_bytes(begin + 1) && tokens.kind(begin + 1) != tokens.kind(begin);
  return are_short_messages(head_of(run.bytes, is_figure ? run.bytes.size() : size)) &&
         !is_followed_by_other_kind;
}

void refuse_a_letter_for_zero(const Tokens& tokens) {
  std::string mended(tokens.text(0));
  std::replace(mended.begin(), mended.end(), 'O', '0');
  std::replace(mended.begin(), mended.end(), 'o', '0');
  if (!tokens.has_bytes(0) && Tokens(mended).begins_sysex(0) &&
      (tokens.has_bytes(1) || mended.size() > 4))
    throw Error("{}", mistake_in(tokens.text(0), NumberBase::kHex));
}

}  // namespace

std::optional<std::size_t> MessageFinder::read(Tokens& tokens, const LoggedLine& line,
                                               bool is_logged) {
  line_ = line;
  is_logged_ = is_logged;
  refuse_a_letter_for_zero(tokens);
  const std::size_t first = after_clocks(tokens);
  const std::optional<std::size_t> begin = continuation_in(tokens);
  if (begin && *begin != first) drop_character_column(tokens, *begin);
  // The number that began the lines before is no status on this one.
  const Label& known = stream().label;
  label_size_ =
      !begin && !plain_notation_ && known.begins(tokens) && next_sysex(tokens, 0) >= known.size()
          ? known.size()
          : 0;
  if (begin.value_or(first) == first && label_size_ <= first &&
      read_plain(tokens, first, begin.has_value()))
    return first;
  if (begin) {
    if (const std::optional<std::size_t> end = go_on(tokens, *begin)) search(tokens, *end);
    return begin;
  }
  Stream& open = stream();
  if (open.unconfirmed) give_up(open, {});
  const std::optional<std::size_t> label = search(tokens, 0);
  if (open.unconfirmed) return open.label.size();
  // In a log, other news may come between the parts of a message.
  if (!label && open.is_open &&
      (!open.is_logged || tokens.size() == 0 ||
       Leftovers{tokens, 0, tokens.size()}.longest_row() != 0))
    give_up(open, "it stands within a SysEx");
  return label;
}

void MessageFinder::finish() {
  for (Stream& open : streams_) {
    if (open.unconfirmed) give_up(open, {});
  }
}

std::optional<std::size_t> MessageFinder::continuation_in(const Tokens& tokens) {
  const Stream& open = stream();
  if (!open.is_open) return std::nullopt;
  const std::size_t first = after_clocks(tokens);
  const bool begins_with_byte = open.label.size() == 0
                                    ? tokens.has_bytes(first)
                                    : is_written_as(tokens, first, open.notation);
  std::optional<std::size_t> begin;
  if (open.label.begins(tokens)) {
    // The label and the first byte of a wrapped line cannot always be told apart.
    if (begins_with_byte && open.label.is_like_bytes(open.notation.mark.value_or("")))
      return std::nullopt;
    begin = open.label.size();
  } else if (begins_with_byte &&
             (first == 0 || (open.label.size() <= first && open.notation.mark != ":"))) {
    begin = first;
  }
  if (!begin || has_ellipsis(tokens.gap(*begin))) return std::nullopt;
  // Another SysEx begins on it, before this one has ended.
  const std::size_t other = next_sysex(tokens, *begin);
  bool has_end = other == tokens.size();
  for (std::size_t i = *begin; i < other && !has_end; ++i)
    has_end = tokens.ends_sysex(i) || !tokens.is_one_byte(i);
  const bool fits = is_written_as(tokens, *begin, open.notation) || !open.unconfirmed;
  return has_end && fits ? begin : std::nullopt;
}

bool MessageFinder::read_plain(const Tokens& tokens, std::size_t begin, bool goes_on) {
  if (!is_plain_from(tokens, begin)) return false;
  Notation notation = goes_on ? stream().notation : Notation::at(tokens, begin, chosen_base_);
  if (!goes_on && !begins_with_message(tokens, begin, notation)) {
    if (!plain_notation_ || (tokens.has_bytes(begin + 1) &&
                             tokens.mark(begin + 1) != plain_notation_->mark.value_or("")))
      return false;
    notation = *plain_notation_;
  }
  const ByteRun run = decode_run(tokens, begin, tokens.size(), notation);
  if (!run.mistake.empty()) return false;
  if (tokens.size() > begin + 1 && !notation.mark) notation.mark = tokens.mark(begin + 1);
  if (!goes_on) {
    if (stream().unconfirmed) give_up(stream(), {});
    plain_notation_ = notation;
    stream().label = Label(tokens, begin);
    stream().is_logged = is_logged_;
  }
  emit(run, notation);
  return true;
}

std::optional<std::size_t> MessageFinder::go_on(const Tokens& tokens, std::size_t begin) {
  Notation notation = stream().notation;
  ByteRun run = take_sysex(tokens, begin, notation);
  if (run.bytes.empty() && run.mistake.empty()) run.mistake = "a SysEx begins within another";
  if (run.mistake.empty()) {
    emit(run, notation);
    return stream().is_open || run.is_cut ? std::nullopt : std::optional(run.end);
  }
  if (stream().label.size() == 0 && !stream().unconfirmed) throw Error("{}", run.mistake);
  give_up(stream(), run.mistake);
  found_->leave_out(run.mistake);
  return std::nullopt;
}

std::optional<std::size_t> MessageFinder::search(Tokens& tokens, std::size_t at) {
  std::optional<std::size_t> label;
  ByteRun previous;
  Notation previous_notation;
  std::size_t unused = at;
  const bool is_fresh = at == 0;
  for (bool is_first = is_fresh; (at = next_sysex(tokens, at)) < tokens.size(); is_first = false) {
    if (is_first && at != 0) drop_character_column(tokens, at);
    Notation notation = Notation::at(tokens, at, chosen_base_);
    ByteRun run = take_sysex(tokens, at, notation);
    const std::size_t begin = std::exchange(at, run.end);
    if (!accept(tokens, begin, run, notation)) continue;
    read_leftovers(tokens, unused, begin);
    line_.direction = direction_in(tokens, unused, begin).value_or(line_.direction);
    if (!label && is_fresh) {
      stream().label = Label(tokens, begin);
      stream().is_logged = is_logged_;
    }
    label = label.value_or(begin);
    // Some logs give each message in two notations.
    if (run.bytes != previous.bytes || notation == previous_notation) emit(run, notation);
    // The rest is the end of what was cut, or other columns.
    if (run.is_cut || stream().is_open) return label;
    unused = run.end;
    previous = std::move(run);
    previous_notation = notation;
  }
  if (stream().unconfirmed) return label;
  if (!label && is_fresh && Leftovers{tokens, 0, tokens.size()}.have_trace_of_sysex())
    return std::nullopt;
  return read_leftovers(tokens, unused, tokens.size()) ? label.value_or(0) : label;
}

bool MessageFinder::accept(const Tokens& tokens, std::size_t begin, const ByteRun& run,
                           const Notation& notation) {
  const bool is_decimal =
      notation.base == NumberBase::kDecimal && notation.kind == TokenKind::kBare;
  const bool is_slight = run.bytes.size() < (is_decimal ? kConvincingSize : 2);
  if (!run.mistake.empty()) {
    if (is_decimal && is_slight) return false;
    if (begin == after_clocks(tokens) && (!is_slight || plain_notation_))
      throw Error("{}", run.mistake);
    found_->leave_out(run.mistake);
    return false;
  }
  // "F0-F7" and "F0/F7" are how a sentence speaks of SysEx.
  const bool is_mention =
      run.end == begin + 2 && run.end < tokens.size() && tokens.ends_sysex(begin + 1) &&
      (notation.mark == "-" || notation.mark == "/") && tokens.gap(run.end) == " ";
  if (run.bytes.empty() || is_mention) return false;
  if (run.bytes.size() >= kConvincingSize || run.bytes.back() == sysex::kSysexEnd ||
      (run.is_cut && !is_decimal))
    return true;
  if (next_sysex(tokens, run.end) < tokens.size()) return false;
  // Behind another message, it is what a line of fixed length had room for.
  if (begin != 0 && tokens.ends_sysex(begin - 1)) return true;
  if (stream().is_open) give_up(stream(), "a SysEx begins within another");
  stream() = {true, is_logged_, notation, Label(tokens, begin), line_};
  stream().unconfirmed->bytes = run.bytes;
  stream().unconfirmed->position = {Position::Unit::kLine, found_->line_number};
  latest_ = line_.direction;
  return false;
}

bool MessageFinder::read_leftovers(const Tokens& tokens, std::size_t begin, std::size_t end) {
  const Leftovers leftovers{tokens, std::max(begin, std::min(label_size_, end)), end};
  if (leftovers.have_trace_of_sysex())
    found_->leave_out("it has a part of a SysEx beside the whole ones");
  Notation notation;
  ByteRun run{.bytes = leftovers.short_messages(is_logged_, notation)};
  // After decimal numbers, 85 30 3 is more of them.
  if (is_decimal() && notation.base == NumberBase::kHex && is_all_digits(to_hex(run.bytes)))
    run.bytes.clear();
  if (!run.bytes.empty()) emit(run, notation);
  const bool is_adjoining = begin != 0 && tokens.gap(begin) == tokens.gap(begin - 1);
  if (run.bytes.empty() && is_adjoining && leftovers.longest_row() >= 2)
    found_->leave_out("the numbers behind its SysEx make no message");
  return !run.bytes.empty();
}

void MessageFinder::emit(const ByteRun& run, const Notation& notation) {
  Stream& open = stream();
  if (open.unconfirmed)
    found_->add(*std::exchange(open.unconfirmed, std::nullopt), notation.name());
  const auto status = std::find_if(run.bytes.rbegin(), run.bytes.rend(), [](std::uint8_t byte) {
    return !sysex::is_data(byte) && !sysex::is_real_time(byte);
  });
  if (status != run.bytes.rend()) open.is_open = *status == sysex::kSysexStart;
  open.is_open = open.is_open && !run.is_cut;
  if (status != run.bytes.rend() || run.bytes.size() > 1) open.notation = notation;
  latest_ = line_.direction;
  LoggedLine line = line_;
  line.bytes = run.bytes;
  line.is_cut = run.is_cut;
  found_->add(std::move(line), notation.name());
}

void MessageFinder::give_up(Stream& open, std::string_view cause) {
  open.is_open = false;
  if (const std::optional<LoggedLine> start = std::exchange(open.unconfirmed, std::nullopt)) {
    const std::uint64_t current = std::exchange(found_->line_number, start->position.value);
    found_->leave_out(open.notation.base == NumberBase::kDecimal ? "" : "nothing follows its F0");
    found_->line_number = current;
    return;
  }
  found_->add({.direction = line_.direction, .is_cut = true}, {});
  found_->leave_out(cause);
}

}  // namespace sysexbench
