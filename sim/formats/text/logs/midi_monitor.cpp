// 09:05:12.434 ⇥ From Synth ⇥ SysEx ⇥ ⇥ Maker 6 bytes ⇥ F0 7E 7F 06 01 F7
#include "sim/base/error.hpp"
#include "sim/base/hex.hpp"
#include "sim/base/text.hpp"
#include "sim/formats/text/logs/log_words.hpp"
#include "sim/formats/text/logs/logs.hpp"

namespace sysexbench {
namespace {

// The place of "To" or "From", after a time that may be several words: "*** ZERO ***".
std::optional<std::size_t> direction_word(Words words) {
  const std::size_t at = words.empty() ? 0 : words[0] == "***" ? 3 : parse_clock(words[0]) ? 1 : 0;
  return at + 2 < words.size() && (words[at] == "to" || words[at] == "from") ? std::optional(at)
                                                                             : std::nullopt;
}

// Pasting may have made spaces of the tabs, so a SysEx is read by its words.
void read_monitored_sysex(Words words, LoggedLine& logged) {
  const auto* const unit = std::find(words.data(), words.data() + words.size(), "bytes");
  const auto* const start =
      std::find_if(words.data(), words.data() + words.size(),
                   [](std::string_view word) { return word.starts_with("f0"); });
  read_logged_hex(rest_from(words, static_cast<std::size_t>(start - words.data())), logged);
  if (unit != words.data() && unit < start)
    logged.announced_size = parse_unsigned(unit[-1]).value_or(0);
  if (!logged.bytes.empty()) return;
  logged.bytes = {sysex::kSysexStart};
  logged.is_cut = true;
}

// Notes and controllers are shown as its settings say, so only raw bytes are beyond doubt.
std::optional<ByteVector> monitored_message(const std::vector<std::string_view>& cells,
                                            std::size_t kind_at) {
  if (kind_at >= cells.size()) return std::nullopt;
  if (auto message = named_message(trim(cells[kind_at]), std::nullopt, {})) return message;
  try {
    ByteVector bytes = parse_hex(cells.back());
    if (cells.size() == kind_at + 3 && bytes.size() > 1 &&
        bytes.size() == sysex::short_message_size(bytes[0]))
      return bytes;
  } catch (const Error&) {
    return std::nullopt;
  }
  return std::nullopt;
}

LoggedLine read_midi_monitor_line(std::string_view line) {
  const std::string lower = to_lower(line);
  const std::vector<std::string_view> words = words_of(lower);
  const std::optional<std::size_t> at = direction_word(words);
  if (!at) throw Error("it is not a line of MIDI Monitor");
  LoggedLine logged{.time = parse_clock(words[0]),
                    .direction = words[*at] == "to" ? Direction::kOut : Direction::kIn};

  const auto offset_of = [&](std::string_view word) {
    return static_cast<std::size_t>(word.data() - lower.data());
  };
  const std::size_t name_at = offset_of(words[*at + 1]);
  const std::size_t tab = lower.find('\t', name_at);
  // A port's name may hold the word too.
  const auto kind =
      std::find_if(words.begin() + static_cast<std::ptrdiff_t>(*at) + 2, words.end(),
                   [&](std::string_view word) {
                     return word == "sysex" && (tab == std::string::npos || offset_of(word) > tab);
                   });
  logged.port = trim(line.substr(
      name_at, std::min(tab, kind == words.end() ? line.size() : offset_of(*kind)) - name_at));
  if (kind != words.end()) {
    read_monitored_sysex(Words(kind, words.end()), logged);
  } else {
    logged.set_message(monitored_message(split(lower, '\t'), *at == 0 ? 1 : 2));
  }
  return logged;
}

bool is_midi_monitor_line(std::string_view line) {
  const std::string lower = to_lower(line.substr(0, 200));
  const std::optional<std::size_t> at = direction_word(words_of(lower));
  const bool has_sysex =
      lower.find("sysex") != std::string::npos && lower.find(" bytes") != std::string::npos;
  return at && (has_sysex || (*at != 0 && lower.find('\t') != std::string::npos));
}

}  // namespace

constinit const TextDialect kMidiMonitorLog{"MIDI Monitor", is_midi_monitor_line,
                                            read_midi_monitor_line};

}  // namespace sysexbench
