#include "sim/formats/text/general/general_text.hpp"

#include "sim/base/hex.hpp"
#include "sim/base/text.hpp"
#include "sim/formats/text/general/indexed_list.hpp"
#include "sim/formats/text/general/leftovers.hpp"
#include "sim/formats/text/general/mido.hpp"

namespace sysexbench {
namespace {

// A fence of Markdown, a brace, or the count with which amidi ends.
bool is_furniture(const Tokens& tokens) {
  if (tokens.size() == 0) return !has_ellipsis(tokens.gap(0));
  if (tokens.size() == 1 && tokens.gap(0) == "```" && tokens.gap(1).empty()) return true;
  return tokens.size() == 3 && to_lower(tokens.rest(1)) == " bytes read";
}

}  // namespace

GeneralText::GeneralText(const ReadOptions& options, Harvest& found)
    : found_(&found),
      records_(
          found, [this](std::string_view text) { read_record(text); },
          [this](std::string_view text) { read_remark(text); }),
      dump_(options.framing, found),
      packets_(options),
      messages_(options.base, found) {}

void GeneralText::finish() {
  records_.finish();
  dump_.finish();
  messages_.finish();
}

bool GeneralText::holds_sysex(std::string_view line) {
  const Tokens tokens(line);
  bool is_open = false;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    is_open = tokens.begins_sysex(i) || (is_open && tokens.has_bytes(i));
    if (is_open && tokens.ends_sysex(i)) return true;
  }
  return false;
}

void GeneralText::read_remark(std::string_view text) {
  if (holds_sysex(text.substr(std::min(text.find_first_not_of("#/; "), text.size()))))
    found_->pass_over_remark_with_sysex();
}

void GeneralText::read_record(std::string_view text) {
  Tokens tokens(text);
  if (dump_.is_open() && (text.empty() || dump_.go_on(tokens))) return;
  dump_.finish();
  read_remark(tokens.remark());
  if (is_furniture(tokens)) return;
  const std::optional<std::string> unnumbered = without_indices(tokens);
  if (unnumbered) tokens = Tokens(*unnumbered);

  const std::optional<Direction> said = direction_in(tokens, 0, tokens.size());
  has_seen_out_ = has_seen_out_ || said == Direction::kOut;
  const LoggedLine line{
      .time = time_in(tokens),
      .direction =
          said.value_or(messages_.open_direction().value_or(heading_.value_or(Direction::kOut)))};
  const bool is_within = messages_.is_open(line.direction);
  if (!is_within && (dump_.begin(tokens, heading_.value_or(Direction::kOut)) ||
                     read_packets(tokens, line) || read_mido(tokens, line)))
    return;
  const std::optional<std::size_t> label = messages_.read(tokens, line, said || line.time);
  if (!label) return leave_out(tokens, said, line.direction);
  packets_.note_label_of_bytes(*label);
  if (said) heading_.reset();
}

bool GeneralText::read_packets(const Tokens& tokens, const LoggedLine& line) {
  std::optional<ByteVector> packets = packets_.read(tokens);
  if (!packets ||
      (!packets_.is_settled() && messages_.is_decimal() && is_all_digits(to_hex(*packets))))
    return false;
  found_->add({.bytes = std::move(*packets),
               .time = line.time,
               .direction = line.direction,
               .is_in_packets = true},
              "USB-MIDI packets in text");
  return true;
}

// Its time is that since the message before, in seconds or in ticks, and so of no use.
bool GeneralText::read_mido(const Tokens& tokens, const LoggedLine& line) {
  std::size_t at = 0;
  while (std::optional<ByteVector> message = take_mido_message(tokens, at)) {
    const bool is_stamped =
        tokens.kind(0) == TokenKind::kClock || tokens.kind(1) == TokenKind::kClock;
    found_->add({.bytes = std::move(*message),
                 .time = is_stamped ? line.time : std::nullopt,
                 .direction = line.direction},
                "mido's messages");
  }
  if (at != 0 && Leftovers{tokens, at, tokens.size()}.may_hold_message())
    found_->leave_out("more bytes follow its last message");
  return at != 0;
}

void GeneralText::leave_out(const Tokens& tokens, std::optional<Direction> said,
                            Direction direction) {
  const bool is_doubtful = Leftovers{tokens, 0, tokens.size()}.may_hold_message();
  if (is_doubtful && packets_.is_settled())
    found_->add({.direction = direction, .is_cut = true}, {});
  // One "Received:" above a dump is its title, and the dump is there to be sent.
  const bool is_heading = said && has_seen_out_ && trim(tokens.gap(tokens.size())).ends_with(':');
  if (is_heading) heading_ = said;
  if (is_doubtful || !is_heading)
    found_->leave_out(is_doubtful ? "its numbers make no whole message" : "");
}

}  // namespace sysexbench
