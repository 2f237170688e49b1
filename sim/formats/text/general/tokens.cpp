#include "sim/formats/text/general/tokens.hpp"

#include "sim/base/hex.hpp"
#include "sim/base/text.hpp"
#include "sim/formats/text/general/literals.hpp"

namespace sysexbench {
namespace {

struct Lexeme {
  std::size_t size = 0;
  TokenKind kind = TokenKind::kWord;
};

char letter_at(std::string_view text, std::size_t at) { return at < text.size() ? text[at] : '\0'; }

std::size_t end_of_digits(std::string_view text, std::size_t at) {
  while (is_decimal_digit(letter_at(text, at))) ++at;
  return at;
}

// A 9 in the pattern stands for any digit.
bool fits(std::string_view text, std::string_view pattern) {
  return text.size() >= pattern.size() &&
         std::equal(pattern.begin(), pattern.end(), text.begin(), [](char wanted, char found) {
           return wanted == '9' ? is_decimal_digit(found) : wanted == found;
         });
}

std::size_t clock_size(std::string_view text) {
  std::size_t end = end_of_digits(text, 0);
  // No day has 80 hours, so 90:40:64 is a note.
  if (end > 2 || (end == 2 && text[0] >= '8') || !fits(text.substr(end), ":99:99")) return 0;
  end += std::string_view(":99:99").size();
  const std::string_view rest = text.substr(end);
  // After a comma or a colon it could also be the next byte.
  if (fits(rest, ".9") || fits(rest, ":999 ") || fits(rest, ":999]") || fits(rest, ",999 ") ||
      fits(rest, ",999]"))
    return end_of_digits(text, end + 1);
  const bool goes_on_as_hex = rest.starts_with(':') && is_alphanumeric(letter_at(rest, 1));
  return goes_on_as_hex || is_decimal_digit(letter_at(rest, 0)) ? 0 : end;
}

// Digits with punctuation between them, where that makes one thing of them.
Lexeme figure_at(std::string_view text) {
  if (fits(text, "9999-99-99T")) return {11, TokenKind::kFigure};
  if (fits(text, "9999-99-99") || fits(text, "9999/99/99") || fits(text, "99/99/9999"))
    return {10, TokenKind::kFigure};
  if (const std::size_t size = clock_size(text)) return {size, TokenKind::kClock};
  std::size_t end = end_of_digits(text, 0);
  std::size_t dots = 0;
  for (; fits(text.substr(end), ".9"); ++dots) end = end_of_digits(text, end + 1);
  return {dots == 0 ? 0 : end, dots == 1 ? TokenKind::kClock : TokenKind::kFigure};
}

TokenKind kind_of_word(std::string_view word) {
  if (word.size() <= 2 && byte_in_base(word, 16)) return TokenKind::kBare;
  if (word.size() == 3 && byte_in_base(word, 10)) return TokenKind::kBare;
  if (marked_byte(word)) return TokenKind::kMarked;
  if (!packed_digits(word).empty()) return TokenKind::kPacked;
  return is_all_digits(word) ? TokenKind::kFigure : TokenKind::kWord;
}

Lexeme word_at(std::string_view text, char previous) {
  const bool has_prefix = text.starts_with('$') || text.starts_with("\\x") ||
                          text.starts_with("&H") || text.starts_with("&h");
  const bool has_sign = text.starts_with('-') &&
                        std::string_view(" [({,=\0", 7).find(previous) != std::string_view::npos;
  const std::size_t begin = has_prefix || has_sign ? 1 : 0;
  std::size_t end = begin;
  while (is_alphanumeric(letter_at(text, end)) || letter_at(text, end) == '_') ++end;
  if (end == begin) return {};
  const TokenKind kind = kind_of_word(text.substr(0, end));
  return {begin != 0 && kind == TokenKind::kWord ? 0 : end, kind};
}

// `previous` is the character before it.
Lexeme lexeme_at(std::string_view text, char previous, bool may_be_character) {
  if (may_be_character && text[0] == '\'' && letter_at(text, 2) == '\'' && text[1] != '\\')
    return {3, TokenKind::kMarked};
  if (previous != '\\') {
    if (const std::size_t size = string_literal_size(text)) return {size, TokenKind::kLiteral};
  }
  if (is_decimal_digit(text[0]) && previous != '.') {
    if (const Lexeme figure = figure_at(text); figure.size != 0) return figure;
  }
  return word_at(text, previous);
}

}  // namespace

Tokens::Tokens(std::string_view line) : line_(line) {
  bool has_marked = false;
  for (std::size_t at = 0; at < line_.size();) {
    if (line_[at] == ' ') {
      ++at;
      continue;
    }
    if (begins_remark(at)) {
      remark_ = line_.substr(at);
      line_ = line_.substr(0, at);
      break;
    }
    const bool follows_byte = has_marked && letter_at(line_, tokens_.back().end) == ',';
    const Lexeme lexeme = lexeme_at(line_.substr(at), at == 0 ? '\0' : line_[at - 1], follows_byte);
    // In f0:01:02:03 there is no time of day.
    const bool is_in_hex = lexeme.kind == TokenKind::kClock &&
                           kind(size() - 1) == TokenKind::kBare && tokens_.back().end + 1 == at &&
                           line_[at - 1] == ':';
    const Lexeme taken = is_in_hex ? word_at(line_.substr(at), ':') : lexeme;
    if (taken.size != 0) {
      tokens_.push_back({static_cast<std::uint32_t>(at),
                         static_cast<std::uint32_t>(at + taken.size), taken.kind});
    }
    has_marked = has_marked || taken.kind == TokenKind::kMarked;
    at += std::max<std::size_t>(taken.size, 1);
  }
  drop_assembler_directive();
}

// Its "db" is no byte, and only the first line of a table has a name before it.
void Tokens::drop_assembler_directive() {
  for (std::size_t i = 0; i < std::min<std::size_t>(size(), 2); ++i) {
    const std::string word = to_lower(text(i).substr(0, 5));
    const bool is_directive =
        word == "db" || word == "defb" || (word == "byte" && gap(i).ends_with('.'));
    if (!is_directive || !mark(i + 1).empty() ||
        (kind(i + 1) != TokenKind::kMarked && mark(i + 2) != ","))
      continue;
    begin_ = tokens_[i].end;
    tokens_.erase(tokens_.begin(), tokens_.begin() + static_cast<std::ptrdiff_t>(i + 1));
    return;
  }
}

bool Tokens::begins_remark(std::size_t at) const {
  const char next = letter_at(line_, at + 1);
  const bool follows_bytes = has_bytes(size() - 1);
  switch (line_[at]) {
    case '/': return next == '/' && (at == 0 || line_[at - 1] != ':');
    case '#':  // but #12 may number a message
      return is_decimal_digit(next) ? follows_bytes && has_bytes(size() - 2)
                                    : follows_bytes || tokens_.empty();
    case ';':
      return tokens_.empty() ? at == 0
                             : kind(size() - 1) == TokenKind::kMarked && line_[at - 1] == ' ';
    default: return false;
  }
}

std::string_view Tokens::text(std::size_t i) const {
  return i < size() ? line_.substr(tokens_[i].begin, tokens_[i].end - tokens_[i].begin) : "";
}

std::string_view Tokens::gap(std::size_t i) const {
  if (i > size()) return {};
  return rest(i).substr(0, i < size() ? tokens_[i].begin - end_of_previous(i) : line_.size());
}

std::string Tokens::mark(std::size_t i) const {
  std::string mark(gap(i));
  std::erase(mark, ' ');
  return mark;
}

bool Tokens::append_bytes(std::size_t i, NumberBase base, ByteVector& to) const {
  if (kind(i) == TokenKind::kLiteral) return append_string_literal(text(i), to);
  if (kind(i) == TokenKind::kPacked) {
    if (base != NumberBase::kDecimal) append(to, parse_hex(packed_digits(text(i))));
    return base != NumberBase::kDecimal;
  }
  const std::optional<std::uint8_t> value = byte(i, base);
  if (value) to.push_back(*value);
  return value.has_value();
}

std::optional<std::uint8_t> Tokens::byte(std::size_t i, NumberBase base) const {
  if (kind(i) == TokenKind::kMarked) return marked_byte(text(i));
  if (kind(i) != TokenKind::kBare) return std::nullopt;
  if (base == NumberBase::kDecimal) return byte_in_base(text(i), 10);
  return text(i).size() <= 2 ? byte_in_base(text(i), 16) : std::nullopt;
}

NumberBase Tokens::base_as_status(std::size_t i) const {
  if (kind(i) == TokenKind::kPacked) return NumberBase::kHex;
  if (kind(i) == TokenKind::kMarked && text(i).starts_with('-')) return NumberBase::kDecimal;
  if (kind(i) != TokenKind::kBare) return NumberBase::kUnknown;
  return text(i).size() == 3 ? NumberBase::kDecimal : NumberBase::kHex;
}

bool Tokens::begins_sysex(std::size_t i) const {
  if (is_one_byte(i)) return byte(i, base_as_status(i)) == sysex::kSysexStart;
  ByteVector bytes;
  if (!append_bytes(i, NumberBase::kHex, bytes) || bytes.empty()) return false;
  // A hash or an emoji may begin with F0 too.
  return bytes[0] == sysex::kSysexStart &&
         (bytes.back() == sysex::kSysexEnd ||
          std::all_of(bytes.begin() + 1, std::find(bytes.begin(), bytes.end(), sysex::kSysexEnd),
                      sysex::is_data));
}

bool Tokens::ends_sysex(std::size_t i) const {
  if (is_one_byte(i)) return byte(i, base_as_status(i)) == sysex::kSysexEnd;
  ByteVector bytes;
  return append_bytes(i, NumberBase::kHex, bytes) && !bytes.empty() &&
         bytes.back() == sysex::kSysexEnd;
}

void Tokens::truncate(std::size_t i) {
  line_ = line_.substr(0, end_of_previous(i));
  tokens_.resize(i);
}

}  // namespace sysexbench
