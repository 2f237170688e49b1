#include "sim/formats/text/general/mido.hpp"

#include "sim/base/text.hpp"
#include "sim/formats/text/logs/log_words.hpp"

namespace sysexbench {
namespace {

// It leaves out F0 and F7.
std::optional<ByteVector> mido_sysex(const Tokens& tokens, std::size_t& at) {
  if (tokens.text(at) != "data") return std::nullopt;
  const std::string opening = tokens.mark(++at);
  if (!opening.starts_with("=(") && !opening.starts_with("=[") && opening != "\":[" &&
      opening != "':[")
    return std::nullopt;
  ByteVector message{sysex::kSysexStart};
  for (const std::size_t first = at; tokens.mark(at).find_first_of(")]") == std::string::npos;
       ++at) {
    const std::optional<std::uint8_t> byte = tokens.byte(at, NumberBase::kDecimal);
    if (!byte || !sysex::is_data(*byte) || (at != first && tokens.mark(at) != ","))
      return std::nullopt;
    message.push_back(*byte);
  }
  if (has_ellipsis(tokens.gap(at))) return std::nullopt;
  message.push_back(sysex::kSysexEnd);
  return message;
}

std::optional<ByteVector> mido_short_message(std::string name, const Tokens& tokens,
                                             std::size_t& at) {
  constexpr std::uint64_t kPitchCentre = 8192;
  std::optional<std::uint64_t> channel;
  std::vector<std::uint64_t> numbers;
  for (; tokens.mark(at + 1).starts_with('=') && tokens.text(at) != "time" && numbers.size() < 3;
       at += 2) {
    std::string_view digits = tokens.text(at + 1);
    const bool is_negative = digits.starts_with('-') || tokens.mark(at + 1) == "=-";
    const std::optional<std::uint64_t> value =
        parse_unsigned(digits.substr(digits.starts_with('-') ? 1 : 0), UINT16_MAX);
    if (!value) return std::nullopt;
    if (tokens.text(at) == "channel") {
      channel = value;
    } else if (tokens.text(at) == "pitch") {
      numbers.push_back(is_negative ? kPitchCentre - *value : kPitchCentre + *value);
    } else {
      numbers.push_back(*value);
    }
  }
  if (tokens.text(at) != "time" || tokens.mark(at + 1) != "=") return std::nullopt;
  std::replace(name.begin(), name.end(), '_', ' ');
  if (name == "pitchwheel") name = "pitch bend";
  if (name == "polytouch") name = "poly pressure";
  if (name == "aftertouch") name = "channel pressure";
  if (name == "songpos") name = "song position";
  return named_message(name, channel, numbers);
}

}  // namespace

std::optional<ByteVector> take_mido_message(const Tokens& tokens, std::size_t& at) {
  for (std::size_t name = at; name < tokens.size(); ++name) {
    if (tokens.kind(name) != TokenKind::kWord || tokens.kind(name + 1) != TokenKind::kWord)
      continue;
    std::size_t end = name + 1;
    std::optional<ByteVector> message =
        tokens.text(name) == "sysex"
            ? mido_sysex(tokens, end)
            : mido_short_message(std::string(tokens.text(name)), tokens, end);
    if (!message) continue;
    at = end;
    return message;
  }
  return std::nullopt;
}

}  // namespace sysexbench
