#include "sim/formats/text/text_file.hpp"

#include "sim/base/error.hpp"
#include "sim/base/limits.hpp"
#include "sim/base/unicode.hpp"
#include "sim/formats/byte_source.hpp"

namespace sysexbench {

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
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
    constexpr std::string_view kDosEndOfFile = "\x1A";
    static_cast<void>(replace("\r\n", "\n") || replace("\r", "\n") || replace(kByteOrderMark, "") ||
                      replace(kNoBreakSpace, " ") || replace(kDosEndOfFile, "") ||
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
  std::size_t wanted = std::size_t{64} * 1024;
  while (source.peek(wanted).size() == wanted) {
    if (wanted > kMaxTextFileBytes) {
      throw Error("{} is larger than {} MiB; split it", source.name(),
                  kMaxTextFileBytes / kMebibyte);
    }
    wanted = std::min(4 * wanted, kMaxTextFileBytes + 1);
  }
  return decode_text(source.peek(wanted), source.name());
}

}  // namespace sysexbench
