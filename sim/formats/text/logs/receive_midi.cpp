// [09:05:12.434] system-exclusive hex 7E 7F 06 01 dec
// [09:05:12.434] channel  1   note-on           C3 100
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/formats/text/logs/log_words.hpp"
#include "sim/formats/text/logs/logs.hpp"

namespace sysexbench {
namespace {

// Middle C is C3, as it is unless that program is told otherwise.
std::optional<std::uint64_t> number_or_note(std::string_view word) {
  constexpr std::string_view kSemitones = "c d ef g a b";
  if (kSemitones.find(word[0]) == std::string_view::npos) return parse_unsigned(word);
  const bool is_sharp = word.substr(1).starts_with('#');
  const std::string_view octave = word.substr(is_sharp ? 2 : 1);
  const bool is_below_zero = octave.starts_with('-');
  const std::optional<std::uint64_t> size =
      parse_unsigned(octave.substr(is_below_zero ? 1 : 0), is_below_zero ? 2 : 8);
  if (!size) return std::nullopt;
  return (is_below_zero ? 2 - *size : 2 + *size) * 12 + kSemitones.find(word[0]) +
         (is_sharp ? 1 : 0);
}

std::optional<ByteVector> received_message(Words words) {
  std::optional<std::uint64_t> channel;
  if (words[0] == "channel" && words.size() > 2) {
    // With a zero in front, the numbers are in hex.
    channel = words[1].starts_with('0') ? UINT64_MAX : parse_unsigned(words[1]).value_or(0) - 1;
    words = words.subspan(2);
  }
  std::string name(words[0]);
  std::replace(name.begin(), name.end(), '-', ' ');
  std::vector<std::uint64_t> numbers;
  for (const std::string_view word : words.subspan(1))
    numbers.push_back(number_or_note(word).value_or(UINT64_MAX));
  return named_message(name, channel, numbers);
}

Words after_clock(Words words) {
  return words.subspan(words.size() > 1 && parse_clock(words[0]) ? 1 : 0);
}

LoggedLine read_receive_midi_line(std::string_view line) {
  const std::string lower = to_lower(line);
  const std::vector<std::string_view> all = words_of(lower);
  Words words = after_clock(all);
  LoggedLine logged{.time = parse_clock(all[0])};
  if (words[0] != "system-exclusive") {
    logged.set_message(received_message(words));
    if (logged.is_left_out && words[0] != "channel" && words[0] != "time-code")
      throw Error("it is not a line of ReceiveMIDI");
    return logged;
  }
  if (words.back() == "dec") words = words.first(words.size() - 1);
  read_logged_hex(rest_from(words, words.size() > 1 && words[1] == "hex" ? 2 : 1), logged);
  ByteVector& bytes = logged.bytes;
  if (bytes.empty() || bytes.front() != sysex::kSysexStart)
    bytes.insert(bytes.begin(), sysex::kSysexStart);
  if (!logged.is_cut && bytes.back() != sysex::kSysexEnd) bytes.push_back(sysex::kSysexEnd);
  return logged;
}

bool is_receive_midi_line(std::string_view line) {
  const std::string lower = to_lower(line.substr(0, 100));
  const std::vector<std::string_view> all = words_of(lower);
  if (all.empty()) return false;
  const Words words = after_clock(all);
  // A title may be such a word as "start".
  return words[0] == "system-exclusive" ||
         ((words[0] == "channel" || words[0].find('-') != std::string_view::npos) &&
          received_message(words));
}

}  // namespace

constinit const TextDialect kReceiveMidiLog{"ReceiveMIDI", is_receive_midi_line,
                                            read_receive_midi_line};

}  // namespace sysexbench
