#include "sim/formats/text/general/indexed_list.hpp"

namespace sysexbench {
namespace {

bool is_item(const Tokens& tokens, std::size_t at, std::size_t index) {
  return tokens.is_one_byte(at + 1) && tokens.text(at) == std::to_string(index) &&
         tokens.mark(at + 1).find_first_of(":=") != std::string::npos;
}

}  // namespace

std::optional<std::string> without_indices(const Tokens& tokens) {
  constexpr std::size_t kFewestItems = 3;
  std::size_t first = 0;
  while (first < tokens.size() && !(tokens.text(first) == "0" && is_item(tokens, first, 0)))
    ++first;
  // Each item may have a word before it.
  const std::size_t stride = tokens.kind(first + 2) == TokenKind::kWord ? 3 : 2;
  std::string list;
  std::size_t items = 0;
  for (std::size_t at = first; is_item(tokens, at, items); at += stride) {
    if (items != 0 && tokens.mark(at + 2 - stride).find(',') == std::string::npos) break;
    list.append(items++ == 0 ? "[" : ", ").append(tokens.text(at + 1));
  }
  if (items < kFewestItems) return std::nullopt;
  const std::string_view line = tokens.rest(0);
  return fmt::format("{} {}]{}", line.substr(0, line.size() - tokens.rest(first).size()), list,
                     tokens.rest(first + (items - 1) * stride + 2));
}

}  // namespace sysexbench
