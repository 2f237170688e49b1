#include "sim/formats/text/general/packet_text.hpp"

#include "sim/formats/packet_evidence.hpp"
#include "sysex/packet.hpp"

namespace sysexbench {
namespace {

using sysex::kPacketSize;

// Each place is tried against the rest of the line, so they have to be few.
constexpr std::size_t kLongestLabel = 48;

// A 240 may also be a count or a time.
bool begins_payload(const Tokens& tokens, std::size_t i) {
  if (!tokens.begins_sysex(i)) return false;
  if (tokens.base_as_status(i) != NumberBase::kDecimal) return true;
  return tokens.is_one_byte(i + 1) && !tokens.begins_sysex(i + 1) &&
         (tokens.ends_sysex(i + 1) || !tokens.begins_sysex(i + 2));
}

// A 4 before F0 7D 01 is a count, since what printed 01 would have printed 04.
bool is_written_alike(const Tokens& tokens, std::size_t header, std::size_t end) {
  if (tokens.kind(header + 1) == TokenKind::kMarked)
    return tokens.kind(header) == TokenKind::kMarked || tokens.mark(header + 1) == ",";
  for (std::size_t i = header + 1; i < end && tokens.text(header).size() == 1; ++i) {
    if (tokens.text(i).size() > 1 && tokens.text(i).starts_with('0')) return false;
  }
  return true;
}

}  // namespace

PacketText::PacketText(const ReadOptions& options)
    : is_ruled_out_(options.framing == Framing::kBytes),
      is_settled_(options.framing == Framing::kPackets),
      base_(options.base) {}

NumberBase PacketText::base_for(const Tokens& tokens, std::size_t begin) const {
  if (base_ != NumberBase::kUnknown) return base_;
  bool is_c = false;
  for (std::size_t i = begin; tokens.is_one_byte(i); ++i) {
    if (tokens.kind(i) == TokenKind::kBare && !is_all_digits(tokens.text(i)))
      return NumberBase::kHex;
    if (tokens.base_as_status(i) == NumberBase::kDecimal) return NumberBase::kDecimal;
    is_c = is_c || (tokens.kind(i) == TokenKind::kMarked && tokens.mark(begin + 1) == ",");
    if (i > begin && tokens.mark(i + 1) != tokens.mark(i)) break;
  }
  return is_c ? NumberBase::kDecimal : NumberBase::kHex;
}

void PacketText::settle(const Tokens& tokens, std::size_t begin) {
  is_settled_ = true;
  base_ = base_for(tokens, begin);
  label_ = Label(tokens, begin);
}

// Any mark may stand between two packets, but within them only one.
ByteRun PacketText::take(const Tokens& tokens, std::size_t begin, NumberBase base) {
  const std::string inner = tokens.is_one_byte(begin) ? tokens.mark(begin + 1) : "";
  ByteRun run{.end = begin};
  std::size_t whole = 0;
  for (std::size_t i = begin;
       tokens.has_bytes(i) && tokens.is_one_byte(i) == tokens.is_one_byte(begin); ++i) {
    const bool is_within = run.bytes.size() != whole;
    if ((is_within && tokens.mark(i) != inner) || (i != begin && has_ellipsis(tokens.gap(i))) ||
        !tokens.append_bytes(i, base, run.bytes))
      break;
    if (run.bytes.size() % kPacketSize != 0) continue;
    whole = run.bytes.size();
    run.end = i + 1;
  }
  if (run.end == begin || (tokens.has_bytes(run.end) && tokens.mark(run.end) == inner)) {
    run.mistake =
        "its bytes make no whole packets of four; if they are not packets, give --read-as bytes";
  } else {
    run.bytes.resize(whole);
  }
  return run;
}

std::optional<ByteVector> PacketText::read(const Tokens& tokens) {
  if (is_ruled_out_) return std::nullopt;
  if (is_settled_) {
    const bool is_labelled = label_.begins(tokens);
    const std::size_t begin = is_labelled ? label_.size() : 0;
    if ((is_labelled || (label_.size() == 0 && is_plain_from(tokens, 0))) &&
        !tokens.begins_sysex(begin)) {
      ByteRun run = take(tokens, begin, base_for(tokens, begin));
      if (!run.mistake.empty()) throw Error("{}", run.mistake);
      return std::move(run.bytes);
    }
  }
  std::optional<ByteVector> packets = read_first_sysex(tokens);
  return packets ? packets : read_sound_run(tokens);
}

std::optional<ByteVector> PacketText::read_first_sysex(const Tokens& tokens) {
  std::size_t start = 0;
  while (start < tokens.size() && !begins_payload(tokens, start)) ++start;
  if (start == 0 || start == size_of_other_label_ || !tokens.is_one_byte(start) ||
      !tokens.is_one_byte(start - 1) || tokens.mark(start) != tokens.mark(start + 1))
    return std::nullopt;
  std::size_t begin = start - 1;
  const NumberBase base = base_for(tokens, begin);
  ByteRun run = take(tokens, begin, base);
  if (!is_sound_packet(run.bytes) || !is_written_alike(tokens, begin, run.end)) return std::nullopt;
  if (!run.mistake.empty() || !are_like_packets(run.bytes)) {
    const bool goes_on = run.bytes.size() > kPacketSize && (run.bytes[0] & 0x0FU) == 4 &&
                         (run.bytes[kPacketSize] & 0xFCU) == run.bytes[0];
    if (!goes_on) return std::nullopt;
    throw Error(
        "it may be USB-MIDI packets or a plain message; settle it with --read-as packets or "
        "--read-as bytes");
  }
  // Other packets may stand before it.
  for (ByteVector before; begin >= kPacketSize; begin -= kPacketSize, before.clear()) {
    for (std::size_t i = begin - kPacketSize; i < begin; ++i) tokens.append_bytes(i, base, before);
    if (before.size() != kPacketSize || !is_sound_packet(before) || sysex::is_data(before[1]))
      break;
  }
  settle(tokens, begin);
  run = take(tokens, begin, base);
  if (!run.mistake.empty()) throw Error("{}", run.mistake);
  return std::move(run.bytes);
}

std::optional<ByteVector> PacketText::read_sound_run(const Tokens& tokens) {
  for (std::size_t begin = 0; begin < std::min(tokens.size(), kLongestLabel); ++begin) {
    if (begins_payload(tokens, begin)) break;
    if (!tokens.has_bytes(begin) || tokens.begins_sysex(begin + 1)) continue;
    ByteRun run = take(tokens, begin, base_for(tokens, begin));
    if (!run.mistake.empty()) continue;
    const bool is_first_number =
        !tokens.has_bytes(begin - 1) || tokens.mark(begin) != tokens.mark(begin + 1);
    const bool fits = is_settled_ ? are_sound_packets(run.bytes) && run.bytes[0] != 0
                                  : is_first_number && are_like_packets(run.bytes) &&
                                        !sysex::is_data(run.bytes[1]);
    if (!fits) continue;
    if (std::find(run.bytes.begin(), run.bytes.end(), sysex::kSysexStart) != run.bytes.end())
      settle(tokens, begin);
    return std::move(run.bytes);
  }
  return std::nullopt;
}

}  // namespace sysexbench
