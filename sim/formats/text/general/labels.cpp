#include "sim/formats/text/general/labels.hpp"

#include "sim/base/text.hpp"
#include "sim/formats/text/logs/log_words.hpp"

namespace sysexbench {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

struct Hint {
  enum Strength : std::uint8_t { kNone, kFaint, kArrow, kWord, kPlain };

  Strength strength = kNone;
  Direction direction = Direction::kOut;
};

Hint hint_of_word(std::string_view word) {
  using enum Direction;
  if (is_among(word, {"tx", "txd", "send", "sent", "sending", "outgoing", "transmit", "transmitted",
                      "h2d"}))
    return {Hint::kPlain, kOut};
  if (is_among(word, {"rx", "rxd", "recv", "rcv", "rcvd", "receive", "received", "receiving",
                      "incoming", "d2h"}))
    return {Hint::kPlain, kIn};
  if (is_among(word, {"out", "output", "write", "wrote", "request", "req", "query"}))
    return {Hint::kWord, kOut};
  if (is_among(word, {"input", "read", "reply", "response", "resp", "answer", "got"}))
    return {Hint::kWord, kIn};
  if (word == "to") return {Hint::kFaint, kOut};
  if (word == "from") return {Hint::kFaint, kIn};
  return {};
}

Hint hint_of_token(const Tokens& tokens, std::size_t i) {
  constexpr std::size_t kLongestWord = 24;
  const std::string_view text = tokens.text(i);
  // The name of an array says nothing of who sends it.
  if (tokens.kind(i) != TokenKind::kWord || text.size() > kLongestWord ||
      tokens.gap(i + 1).starts_with('['))
    return {};
  const std::string word = to_lower(text);
  // In a sentence, "in" is only a preposition.
  if (word == "in") {
    const bool is_in_sentence = text == "in" && i != 0 && tokens.kind(i - 1) == TokenKind::kWord &&
                                tokens.gap(i) == " " && tokens.gap(i + 1) == " " &&
                                !tokens.begins_sysex(i + 1);
    return is_in_sentence ? Hint{} : Hint{Hint::kWord, Direction::kIn};
  }
  for (const std::string_view stem : {"midi_", "midi", "usb_", "usb", "sysex_", "sysex"}) {
    if (!word.starts_with(stem)) continue;
    const std::string_view rest = std::string_view(word).substr(stem.size());
    return rest == "in" ? Hint{Hint::kWord, Direction::kIn} : hint_of_word(rest);
  }
  return hint_of_word(word);
}

bool points_left(std::string_view gap) {
  const auto has = [&](std::string_view arrow) {
    return gap.find(arrow) != std::string_view::npos;
  };
  return has("<-") || has("<<") || has("<=") || has("< ") || has("<\t") || has("←") || has("◀") ||
         has("[<]") || has("<,") || has("<\"");
}

Hint hint_of_gap(std::string_view gap) {
  if (points_left(gap)) return {Hint::kArrow, Direction::kIn};
  // One to the right is as often a prompt, or an editor's mark after the time.
  const bool points_right =
      gap.find('>') != std::string_view::npos || gap.find("→") != std::string_view::npos;
  return {points_right ? Hint::kFaint : Hint::kNone, Direction::kOut};
}

// "host 1.2.1", as tshark has it, or "device -> host".
Hint hint_of_pair(const Tokens& tokens, std::size_t i) {
  const auto is_host = [&](std::size_t at) {
    return tokens.text(at).size() <= 4 && is_among(to_lower(tokens.text(at)), {"host", "pc"});
  };
  const auto is_device = [&](std::size_t at) {
    const std::string_view text = tokens.text(at);
    return tokens.kind(at) == TokenKind::kFigure
               ? text.find('.') != std::string_view::npos
               : is_among(to_lower(text), {"device", "dev", "synth"});
  };
  const std::size_t second = i + (tokens.text(i + 1) == "to" ? 2 : 1);
  const bool is_host_first = is_host(i) && is_device(second);
  if (!is_host_first && !(is_host(second) && is_device(i))) return {};
  return {Hint::kPlain,
          is_host_first != points_left(tokens.gap(second)) ? Direction::kOut : Direction::kIn};
}

std::optional<Duration> time_in_unit(std::string_view number, std::string_view unit) {
  const std::optional<Duration> seconds = parse_seconds(number);
  if (!seconds) return std::nullopt;
  if (unit == "s" || unit == "sec") return seconds;
  if (unit == "ms") return *seconds / 1000;
  if (unit == "us") return *seconds / 1'000'000;
  return std::nullopt;
}

std::string label_part(const Tokens& tokens, std::size_t i) {
  const bool is_number = tokens.kind(i) != TokenKind::kWord || is_decimal_digit(tokens.text(i)[0]);
  return tokens.mark(i) + (tokens.kind(i) == TokenKind::kClock ? "9.9"
                           : is_number                         ? "9"
                                                               : std::string(tokens.text(i)));
}

}  // namespace

std::optional<Direction> direction_in(const Tokens& tokens, std::size_t begin, std::size_t end) {
  Hint best;
  for (std::size_t i = begin; i <= end && i < tokens.size(); ++i) {
    const bool is_between_bytes =
        tokens.has_bytes(i - 1) && tokens.has_bytes(i) && !tokens.begins_sysex(i);
    if (is_between_bytes) continue;
    for (const Hint hint :
         {hint_of_gap(tokens.gap(i)), hint_of_pair(tokens, i), hint_of_token(tokens, i)}) {
      if (hint.strength > best.strength) best = hint;
    }
  }
  return best.strength == Hint::kNone ? std::nullopt : std::optional(best.direction);
}

std::optional<Duration> time_in(const Tokens& tokens) {
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const std::string_view text = tokens.text(i);
    if (!is_decimal_digit(text[0]) || (tokens.has_bytes(i + 1) && tokens.has_bytes(i))) continue;
    const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
    if (tokens.kind(i) != TokenKind::kClock || text.find(':') == std::string_view::npos) {
      const std::string_view unit = digits < text.size() ? text.substr(digits) : tokens.text(i + 1);
      if (const std::optional<Duration> time = time_in_unit(text.substr(0, digits), unit))
        return time;
      // A JSON key such as "time_ms".
      const std::string_view key = tokens.text(i - 1);
      if (const std::optional<Duration> time = time_in_unit(text, key.substr(key.rfind('_') + 1)))
        return time;
    }
    if (tokens.kind(i) != TokenKind::kClock) continue;
    std::string clock(text);
    const std::size_t last = clock.find_last_of(":,");
    if (last != std::string::npos && is_all_digits(clock.substr(last + 1)) &&
        clock.size() - last > 3)
      clock[last] = '.';
    return parse_clock(clock);
  }
  return std::nullopt;
}

Label::Label(const Tokens& tokens, std::size_t size) : last_mark_(tokens.mark(size)) {
  for (std::size_t i = 0; i < size; ++i) {
    parts_.push_back(label_part(tokens, i));
    is_all_numbers_ =
        is_all_numbers_ && (tokens.has_bytes(i) || tokens.kind(i) == TokenKind::kFigure);
  }
}

bool Label::begins(const Tokens& tokens) const {
  if (parts_.empty() || !tokens.has_bytes(size()) || tokens.mark(size()) != last_mark_)
    return false;
  for (std::size_t i = 0; i < size(); ++i) {
    if (parts_[i] != label_part(tokens, i)) return false;
  }
  return true;
}

}  // namespace sysexbench
