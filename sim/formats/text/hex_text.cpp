#include "sim/formats/text/hex_text.hpp"

#include "sim/base/error.hpp"
#include "sim/base/hex.hpp"
#include "sim/base/text.hpp"

namespace sysexbench {
namespace {

// amidi writes "58.258816517) " in front.
std::optional<Duration> take_amidi_time(std::string_view& line) {
  const std::size_t bracket = line.find(')');
  const std::optional<Duration> time =
      bracket == std::string_view::npos ? std::nullopt : parse_seconds(line.substr(0, bracket));
  if (time) line = trim(line.substr(bracket + 1));
  return time;
}

}  // namespace

// It begins with a status, and is not a title that begins with such a word as "Face".
bool is_hex_text(std::string_view line) {
  take_amidi_time(line);
  const std::string_view first = line.substr(0, line.find_first_of(" \t,/#"));
  try {
    const ByteVector bytes = parse_hex(first.substr(0, 64));
    if (bytes.empty() || sysex::is_data(bytes[0])) return false;
    return bytes[0] == sysex::kSysexStart ||
           read_hex_text(line).bytes.size() >=
               std::max<std::size_t>(sysex::short_message_size(bytes[0]), 1);
  } catch (const Error&) {
    return to_lower(first).starts_with("f0");
  }
}

LoggedLine read_hex_text(std::string_view line) {
  line = trim(line.substr(0, std::min(line.find('#'), line.find("//"))));
  if (to_lower(line.substr(line.size() - std::min<std::size_t>(line.size(), 10))) == "bytes read")
    return {};
  LoggedLine logged{.time = take_amidi_time(line)};
  logged.bytes = parse_hex(line);
  return logged;
}

}  // namespace sysexbench
