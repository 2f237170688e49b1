#include "sim/formats/text/general/byte_run.hpp"

#include "sim/base/hex.hpp"
#include "sim/base/text.hpp"
#include "sim/formats/text/general/literals.hpp"

namespace sysexbench {
namespace {

bool consists_of(std::string_view mark, std::string_view letters) {
  return mark.find_first_not_of(letters) == std::string_view::npos;
}

// Hex is often grouped, so these may alternate.
bool is_light(std::string_view mark) { return consists_of(mark, ",/|\t"); }

// Any other mark has to be the same throughout, or {"0":240,"1":125} would be taken for a list.
bool joins(const std::string& mark, const std::string& usual, NumberBase base) {
  if (has_ellipsis(mark) || !consists_of(mark, ",/|\t:;-.'\"`[]<>(){}+%\\")) return false;
  return mark == usual || (is_light(mark) && is_light(usual) && base != NumberBase::kDecimal);
}

// Beside 0xF0, a 16 is sixteen to a compiler and twenty-two to a tired reader of hex.
NumberBase base_beside_marks(const Tokens& tokens, std::size_t begin, std::size_t end) {
  std::optional<std::size_t> unsure;
  for (std::size_t i = begin; i < end; ++i) {
    const std::string_view text = tokens.text(i);
    if (tokens.kind(i) != TokenKind::kBare) continue;
    if (!is_all_digits(text)) return NumberBase::kHex;
    if (text.size() == 3 && text[0] != '0') return NumberBase::kDecimal;
    if (!unsure && byte_in_base(text, 10) >= 10) unsure = i;
  }
  if (!unsure) return NumberBase::kUnknown;
  const bool is_in_list =
      (tokens.mark(*unsure) + tokens.mark(*unsure + 1)).find(',') != std::string::npos;
  if (is_in_list) return NumberBase::kDecimal;
  throw Error("'{}' may be hex or decimal; settle it with --read-as hex or --read-as decimal",
              tokens.text(*unsure));
}

// A count or a port may follow the bytes in a column of its own.
bool begins_another_column(const Tokens& tokens, std::size_t begin, std::size_t end,
                           const std::string& usual) {
  const std::string mark = tokens.mark(end);
  if (mark == usual || mark.empty()) return false;
  if (!tokens.has_bytes(end)) return mark.find_first_of("\t,;|()[]{}\"") != std::string::npos;
  if (tokens.has_bytes(end + 1) && tokens.mark(end + 1) == usual) return false;
  return mark == tokens.mark(begin) || mark.find_first_of("(\"") != std::string::npos;
}

}  // namespace

Notation Notation::at(const Tokens& tokens, std::size_t i, NumberBase chosen) {
  const NumberBase base = tokens.base_as_status(i);
  return {.base = base == NumberBase::kUnknown ? chosen : base, .kind = tokens.kind(i)};
}

std::string_view Notation::name() const {
  if (kind == TokenKind::kLiteral) return "string literals";
  if (base != NumberBase::kDecimal) return "hex text";
  return kind == TokenKind::kMarked ? "C literals" : "decimal text";
}

std::string mistake_in(std::string_view token, NumberBase base) {
  if (base == NumberBase::kDecimal) {
    return fmt::format(
        "'{}' is not a decimal byte, as those before it were taken to be; see --read-as",
        shortened(token));
  }
  try {
    parse_hex(token);
  } catch (const Error& error) {
    return error.what();
  }
  return fmt::format("'{}' is set apart from the bytes before it", shortened(token));
}

ByteRun decode_run(const Tokens& tokens, std::size_t begin, std::size_t end, Notation& notation) {
  if (notation.base == NumberBase::kUnknown) notation.base = base_beside_marks(tokens, begin, end);
  const bool is_c = notation.kind == TokenKind::kMarked && notation.base == NumberBase::kDecimal;
  ByteRun run{.end = end};
  for (std::size_t i = begin; i < end && run.mistake.empty(); ++i) {
    const std::string_view text = tokens.text(i);
    if (is_c && text.starts_with('0') && text.size() == 3 && byte_in_base(text, 8)) {
      run.bytes.push_back(byte_in_base(text, 8).value_or(0));
    } else if (!tokens.append_bytes(i, notation.base, run.bytes)) {
      run.mistake = mistake_in(text, notation.base);
    }
  }
  return run;
}

ByteRun take_sysex(const Tokens& tokens, std::size_t begin, Notation& notation) {
  const bool is_packed =
      notation.kind == TokenKind::kPacked || notation.kind == TokenKind::kLiteral;
  // With no sign of how such pieces are joined, the next number may be anything.
  const std::string usual = notation.mark.value_or(is_packed ? "" : tokens.mark(begin + 1));
  const auto belongs = [&](std::size_t i) {
    return (is_packed ? tokens.has_bytes(i)
                      : tokens.is_one_byte(i) || (begin == 0 && tokens.has_bytes(i))) &&
           (joins(tokens.mark(i), usual, notation.base) || (is_packed && tokens.mark(i) == "+"));
  };
  std::size_t end = begin + 1;
  std::size_t even_end = end;
  for (; !tokens.ends_sysex(end - 1) && belongs(end); ++end) {
    // No decimal SysEx holds a status, so this 240 was a length or a time.
    if (notation.base == NumberBase::kDecimal && tokens.begins_sysex(end)) return {.end = end};
    if (even_end == end && tokens.mark(end) == usual) ++even_end;
  }
  const bool has_end = tokens.ends_sysex(end - 1);
  if (!has_end) end = even_end;
  if (end - begin > 1) notation.mark = usual;
  ByteRun run = decode_run(tokens, begin, end, notation);
  if (has_end || !run.mistake.empty()) return run;
  run.is_cut =
      has_ellipsis(tokens.gap(end)) || tokens.gap(end).find('\x85') != std::string_view::npos;
  if (!run.is_cut && end < tokens.size() && !begins_another_column(tokens, begin, end, usual))
    run.mistake = mistake_in(tokens.text(end), notation.base);
  return run;
}

bool is_plain_from(const Tokens& tokens, std::size_t begin) {
  const std::string usual = tokens.mark(begin + 1);
  for (std::size_t i = begin + 1; i < tokens.size(); ++i) {
    if (!tokens.has_bytes(i) || !joins(tokens.mark(i), usual, tokens.base_as_status(begin)))
      return false;
  }
  return tokens.has_bytes(begin) && !has_ellipsis(tokens.gap(begin)) &&
         !has_ellipsis(tokens.gap(tokens.size()));
}

ByteVector parse_bytes(std::string_view text, NumberBase chosen) {
  const std::size_t brace = text.find("= {");
  const Tokens tokens(text.substr(brace == std::string_view::npos ? 0 : brace));
  if (!is_plain_from(tokens, 0)) return parse_hex(text);
  Notation notation{.base = chosen};
  bool is_decimal = false;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens.kind(i) == TokenKind::kMarked) notation.kind = TokenKind::kMarked;
    is_decimal = is_decimal || tokens.base_as_status(i) == NumberBase::kDecimal;
  }
  if (chosen == NumberBase::kUnknown && notation.kind != TokenKind::kMarked)
    notation.base = is_decimal && tokens.mark(1) == "," ? NumberBase::kDecimal : NumberBase::kHex;
  ByteRun run = decode_run(tokens, 0, tokens.size(), notation);
  if (!run.mistake.empty()) throw Error("{}", run.mistake);
  return std::move(run.bytes);
}

}  // namespace sysexbench
