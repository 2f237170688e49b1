#include "sim/formats/text/text_file.hpp"

#include "sim/base/error.hpp"
#include "sim/base/limits.hpp"
#include "sim/base/unicode.hpp"
#include "sim/formats/byte_source.hpp"

namespace sysexbench {
namespace {

// The byte-order mark, what has no width, and the end of a DOS file.
constexpr std::array<std::string_view, 9> kInvisibles{
    "\uFEFF", "\u200B", "\u200C", "\u200D", "\u200E", "\u200F", "\u2060", "\u00AD", "\x1A"};
constexpr std::array<std::string_view, 7> kSpaces{"\u00A0", "\u2002", "\u2003", "\u2007",
                                                  "\u2009", "\u202F", "\u3000"};

}  // namespace

std::string plain_text(std::string raw) {
  const auto is_plain = [](char letter) { return letter >= ' ' && letter <= '~'; };
  if (std::all_of(raw.begin(), raw.end(), is_plain)) return raw;
  std::string text;
  text.reserve(raw.size());
  for (std::string_view rest = raw; !rest.empty();) {
    // A terminal's colours, as `script` and CI logs keep them.
    const std::size_t code_end =
        rest.starts_with("\x1B[") ? rest.find_first_not_of("0123456789;", 2) : rest.size();
    if (code_end < rest.size() && rest[code_end] == 'm') {
      rest.remove_prefix(code_end + 1);
      continue;
    }
    const auto replace = [&](std::string_view from, std::string_view to) {
      if (!rest.starts_with(from)) return false;
      text += to;
      rest.remove_prefix(from.size());
      return true;
    };
    const auto replace_any = [&](const auto& all, std::string_view to) {
      return std::any_of(all.begin(), all.end(),
                         [&](std::string_view from) { return replace(from, to); });
    };
    static_cast<void>(
        replace("\r\n", "\n") || replace("\r", "\n") ||
        (!is_plain(rest[0]) && (replace_any(kInvisibles, "") || replace_any(kSpaces, " "))) ||
        replace(rest.substr(0, 1), rest.substr(0, 1)));
  }
  return text;
}

std::string decode_text(Bytes file, std::string_view name) {
  const std::optional<ByteOrder> utf16 = utf16_order(file);
  std::string raw = utf16 ? utf16_to_utf8(file, *utf16) : std::string(as_text(file));
  if (raw.find('\0') != std::string::npos) {
    throw Error("{} is not text; save it as UTF-8", name);
  }
  return plain_text(std::move(raw));
}

std::string read_text_file(const std::string& path) {
  ByteSource source = ByteSource::open(path);
  return decode_text(source.peek_all(kMaxTextFileBytes), source.name());
}

}  // namespace sysexbench
