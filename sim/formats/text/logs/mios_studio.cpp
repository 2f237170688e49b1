// [12345.678] f0 00 00 7e 32 00 0f f7
// [12345.679] 90 3c 64   Chn# 1  Note On  C-3  Vel:100
#include "sim/base/error.hpp"
#include "sim/base/hex.hpp"
#include "sim/base/text.hpp"
#include "sim/formats/text/logs/log_words.hpp"
#include "sim/formats/text/logs/logs.hpp"

namespace sysexbench {
namespace {

bool is_hex_byte(std::string_view word) {
  return word.size() == 2 &&
         word.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
}

std::optional<Duration> take_bracketed_time(std::string_view& line) {
  const std::size_t end = line.find(']');
  if (!line.starts_with('[') || end == std::string_view::npos) return std::nullopt;
  const std::optional<Duration> time = parse_clock(trim(line.substr(1, end - 1)));
  line = trim(line.substr(end + 1));
  return time;
}

LoggedLine read_mios_studio_line(std::string_view line) {
  if (!line.starts_with('[')) throw Error("it is not a line of MIOS Studio");
  LoggedLine logged{.time = take_bracketed_time(line)};
  const std::vector<std::string_view> words = words_of(line);
  if (words.empty() || !is_hex_byte(words[0])) {  // the terminal's text
    logged.is_left_out = !words.empty();
    return logged;
  }
  // After the bytes it says what they mean.
  const std::size_t size = sysex::short_message_size(parse_hex(words[0])[0]);
  std::size_t count = 0;
  for (; count < words.size() && (size == 0 || count < size); ++count) {
    if (count != 0 && to_lower(words[count - 1]) == "f7" && !is_hex_byte(words[count])) break;
  }
  read_logged_hex(rest_from(Words(words).first(count), 0), logged);
  return logged;
}

bool is_mios_studio_line(std::string_view line) {
  if (!take_bracketed_time(line)) return false;
  const std::string_view first = line.substr(0, line.find_first_of(" \t"));
  return is_hex_byte(first) && !sysex::is_data(parse_hex(first)[0]);
}

}  // namespace

constinit const TextDialect kMiosStudioLog{"MIOS Studio", is_mios_studio_line,
                                           read_mios_studio_line};

}  // namespace sysexbench
