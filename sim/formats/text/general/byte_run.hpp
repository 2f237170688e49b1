// Numbers that stand in a row, and the bytes that they mean.
#pragma once

#include "sim/formats/text/general/tokens.hpp"

namespace sysexbench {

/// How a message is written. Its later lines have to agree.
struct Notation {
  NumberBase base = NumberBase::kUnknown;
  std::optional<std::string> mark{};  ///< between two numbers
  TokenKind kind = TokenKind::kBare;

  friend bool operator==(const Notation&, const Notation&) = default;

  /// Of the message that begins at this token. `chosen` is the user's word on the base.
  static Notation at(const Tokens& tokens, std::size_t i, NumberBase chosen);
  std::string_view name() const;
};

struct ByteRun {
  ByteVector bytes{};
  std::size_t end = 0;    ///< the first token after it
  bool is_cut = false;    ///< an ellipsis follows
  std::string mistake{};  ///< why its bytes cannot be trusted
};

/// The tokens from `begin` up to `end`. Throws Error if they can be read in two ways.
ByteRun decode_run(const Tokens& tokens, std::size_t begin, std::size_t end, Notation& notation);

/// A SysEx or a part of one, as far as it goes on this line. Throws as above.
ByteRun take_sysex(const Tokens& tokens, std::size_t begin, Notation& notation);

/// Whether there are only numbers from `begin` on, with nothing unusual between them.
bool is_plain_from(const Tokens& tokens, std::size_t begin);

/// All the numbers in a line that was typed or pasted, whatever they mean. Throws Error.
ByteVector parse_bytes(std::string_view text, NumberBase chosen = NumberBase::kUnknown);

/// Why this token is not a byte.
std::string mistake_in(std::string_view token, NumberBase base);

}  // namespace sysexbench
