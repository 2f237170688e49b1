#include "sim/formats/dump/midi_track.hpp"

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace sysexbench {
namespace {

constexpr std::uint8_t kSetTempo = 0x51;
constexpr std::uint8_t kEndOfTrack = 0x2F;

bool ends_with_f7(Bytes data) { return !data.empty() && data.back() == sysex::kSysexEnd; }

}  // namespace

MidiTrack::RawEvent MidiTrack::parse(Cursor& cursor) const {
  RawEvent event;
  const auto take_byte = [&]() -> std::uint8_t {
    event.overruns = event.overruns || cursor.at == bytes_.size();
    return event.overruns ? 0 : bytes_[cursor.at++];
  };
  const auto take_number = [&] {
    std::uint32_t number = 0;
    for (int i = 0; i < 4; ++i) {
      const std::uint8_t byte = take_byte();
      number = number << 7U | (byte & sysex::kDataMask);
      if (sysex::is_data(byte)) return number;
    }
    event.damage = fmt::format("the number before byte {} is too long", offset_ + cursor.at);
    return number;
  };
  event.ticks = take_number();
  event.begin = cursor.at;
  // Against the standard, real files keep running status across meta and SysEx events.
  const bool has_status = cursor.at == bytes_.size() || !sysex::is_data(bytes_[cursor.at]);
  event.status = has_status ? take_byte() : cursor.running_status;
  if (event.status == 0 && !event.overruns && event.damage.empty())
    event.damage = fmt::format("byte {} is data without a status", offset_ + event.begin);
  if (event.status == kMeta) event.meta_type = take_byte();
  if (event.status == kMeta || event.status == sysex::kSysexStart ||
      event.status == sysex::kSysexEnd) {
    event.length = take_number();
  } else {
    if (event.status < sysex::kSysexStart) cursor.running_status = event.status;
    event.length = std::max<std::size_t>(sysex::short_message_size(event.status), 1) - 1;
  }
  event.data_begin = cursor.at;
  cursor.at += data_of(event).size();
  event.overruns = event.overruns || data_of(event).size() < event.length;
  return event;
}

Bytes MidiTrack::data_of(const RawEvent& event) const {
  return head_of(Bytes(bytes_).subspan(event.data_begin), event.length);
}

bool MidiTrack::goes_on_soundly(Cursor cursor, bool is_sysex_open) const {
  constexpr int kEventsLookedAt = 4;
  for (int i = 0; i < kEventsLookedAt && cursor.at < bytes_.size(); ++i) {
    const RawEvent event = parse(cursor);
    const Bytes data = data_of(event);
    if (event.overruns || !event.damage.empty()) return false;
    if (event.status == kMeta && event.meta_type == kEndOfTrack) return !is_sysex_open;
    if (event.status == kMeta) continue;
    if (std::exchange(is_sysex_open, false) && event.status != sysex::kSysexEnd) return false;
    if (event.status < sysex::kSysexStart && !std::all_of(data.begin(), data.end(), sysex::is_data))
      return false;
  }
  return !is_sysex_open;
}

// A SysEx has an end of its own. That is believed over the length if the track makes sense from
// there.
std::optional<std::size_t> MidiTrack::true_length_of(const RawEvent& event) const {
  const Bytes rest = Bytes(bytes_).subspan(event.data_begin);
  const auto end = std::find_if_not(rest.begin(), rest.end(), sysex::is_data);
  if (end == rest.end() || *end != sysex::kSysexEnd) return std::nullopt;
  const auto length = static_cast<std::size_t>(end - rest.begin()) + 1;
  if (length == event.length) return std::nullopt;
  const bool holds_several = length < event.length && length < rest.size() &&
                             rest[length] == sysex::kSysexStart && ends_with_f7(data_of(event));
  const bool is_split = length > event.length && goes_on_soundly(cursor_, true);
  if (holds_several || is_split ||
      !goes_on_soundly({event.data_begin + length, cursor_.running_status}, false))
    return std::nullopt;
  return length;
}

bool MidiTrack::advance() {
  if (cursor_.at == bytes_.size()) return false;
  RawEvent raw = parse(cursor_);
  if (!raw.damage.empty()) throw Error("{}", raw.damage);
  tick_ += raw.ticks;
  event_ = {.status = raw.status, .offset = offset_ + raw.begin};
  const std::optional<std::size_t> length =
      raw.status == sysex::kSysexStart ? true_length_of(raw) : std::nullopt;
  if (length) {
    event_.fault = fmt::format(
        "this SysEx event gives its length as {}, but its F7 comes after {}; it was read up to "
        "that",
        with_commas(raw.length), count_of(*length, "byte"));
    raw.length = *length;
    cursor_.at = raw.data_begin + raw.length;
  } else if (raw.overruns && is_whole_) {
    event_.fault = fmt::format(
        "this event needs {}, but its track has only {} left; it was left out",
        count_of(std::max<std::size_t>(raw.length, 1), "byte"), with_commas(data_of(raw).size()));
    event_.status = kMeta;
    return true;
  }
  if (raw.status != kMeta) {
    event_.data = data_of(raw);
    return raw.status != 0;
  }
  const Bytes data = data_of(raw);
  if (raw.meta_type == kSetTempo && data.size() == 3)
    event_.tempo = std::uint32_t{data[0]} << 16U | load<std::uint16_t>(data, 1, ByteOrder::kBig);
  if (raw.meta_type == kEndOfTrack && data.empty()) {
    const Bytes rest = Bytes(bytes_).subspan(cursor_.at);
    if (std::all_of(rest.begin(), rest.end(), sysex::is_data)) cursor_.at = bytes_.size();
  }
  return true;
}

}  // namespace sysexbench
