#pragma once

#include <string>

#include "sim/formats/reader.hpp"

namespace sysexbench {

enum class TokenKind : std::uint8_t {
  kWord,
  kFigure,   ///< a number that is no byte: 12345, 1.2.1, 2024-03-01
  kClock,    ///< 10:00:00.100, 58.258
  kBare,     ///< 7E or 126, whose base the neighbours tell
  kMarked,   ///< 0x7E, $7E, 07Eh, '~'
  kPacked,   ///< F07E7F
  kLiteral,  ///< b'\xf0~'
};

/// A line cut into words and numbers, with the gaps of space and punctuation between them.
class Tokens {
 public:
  /// The line must outlive this.
  explicit Tokens(std::string_view line);

  std::size_t size() const { return tokens_.size(); }
  /// Past the end there are empty words.
  TokenKind kind(std::size_t i) const { return i < size() ? tokens_[i].kind : TokenKind::kWord; }
  std::string_view text(std::size_t i) const;
  bool has_bytes(std::size_t i) const { return kind(i) >= TokenKind::kBare; }
  bool is_one_byte(std::size_t i) const { return has_bytes(i) && kind(i) <= TokenKind::kMarked; }

  /// What stands before token `i`; for size(), after the last.
  std::string_view gap(std::size_t i) const;
  /// The same without its spaces.
  std::string mark(std::size_t i) const;
  /// The gap, and all after it.
  std::string_view rest(std::size_t i) const { return line_.substr(end_of_previous(i)); }
  /// From a # or // to the end of the line, which is no part of the above.
  std::string_view remark() const { return remark_; }

  /// False if it is no number in this base. Only a kBare needs one.
  bool append_bytes(std::size_t i, NumberBase base, ByteVector& to) const;
  std::optional<std::uint8_t> byte(std::size_t i, NumberBase base) const;
  /// For a token that can be a status in one base only, which that is.
  NumberBase base_as_status(std::size_t i) const;

  bool begins_sysex(std::size_t i) const;
  bool ends_sysex(std::size_t i) const;

  /// Forgets token `i`, its gap and all after it.
  void truncate(std::size_t i);

 private:
  struct Token {
    std::uint32_t begin;
    std::uint32_t end;
    TokenKind kind;
  };

  std::size_t end_of_previous(std::size_t i) const { return i == 0 ? begin_ : tokens_[i - 1].end; }
  bool begins_remark(std::size_t at) const;
  void drop_assembler_directive();

  std::string_view line_;
  std::size_t begin_ = 0;
  std::string_view remark_;
  std::vector<Token> tokens_;
};

constexpr bool is_decimal_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool is_alphanumeric(char letter) {
  return is_decimal_digit(letter) || (letter >= 'a' && letter <= 'z') ||
         (letter >= 'A' && letter <= 'Z');
}
inline bool is_all_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_decimal_digit);
}
inline bool has_ellipsis(std::string_view gap) {
  return gap.find("..") != std::string_view::npos || gap.find("…") != std::string_view::npos;
}

}  // namespace sysexbench
