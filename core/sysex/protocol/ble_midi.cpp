#include "sysex/protocol/ble_midi.hpp"

#include <array>

namespace sysex::ble {
namespace {

constexpr unsigned kMark = 0x80;
constexpr unsigned kHighBits = 0x3F;
constexpr unsigned kTimeMask = 0x1FFF;

std::size_t data_in_front(Bytes bytes) {
  return static_cast<std::size_t>(std::find_if_not(bytes.begin(), bytes.end(), is_data) -
                                  bytes.begin());
}

}  // namespace

bool Decoder::decode(Bytes packet, Sink& sink) {
  running_status_ = 0;
  const bool has_header = !packet.empty() && (packet[0] & ~kHighBits) == kMark;
  if (has_header) time_ = static_cast<Timestamp>((packet[0] & kHighBits) << 7U);
  if (has_header && decode_body(packet.subspan(1), sink)) return true;
  is_in_sysex_ = false;
  return false;
}

// A timestamp can equal any status, so only its place tells what a byte is.
bool Decoder::decode_body(Bytes rest, Sink& sink) {
  while (!rest.empty()) {
    // Some pedals leave out the timestamp before a last F7.
    const bool is_bare_end = is_in_sysex_ && rest.size() == 1 && rest[0] == kSysexEnd;
    if (!is_data(rest[0]) && !is_bare_end) {
      const unsigned low = rest[0] & kDataMask;
      const unsigned carry = low < (time_ & kDataMask) ? 0x80 : 0;
      time_ = static_cast<Timestamp>((((time_ & ~unsigned{kDataMask}) | low) + carry) & kTimeMask);
      rest = rest.subspan(1);
      if (rest.empty() || (is_in_sysex_ && is_data(rest[0]))) return false;
    }
    if (!is_data(rest[0])) {
      if (!take_status(rest, sink)) return false;
    } else if (is_in_sysex_) {
      sink.on_bytes(rest.first(data_in_front(rest)), time_);
      rest = rest.subspan(data_in_front(rest));
    } else if (!take_operands(running_status_, rest, sink)) {
      return false;
    }
  }
  return true;
}

bool Decoder::take_status(Bytes& rest, Sink& sink) {
  const Bytes status = rest.first(1);
  rest = rest.subspan(1);
  if (status[0] == kSysexStart || (status[0] == kSysexEnd && is_in_sysex_)) {
    is_in_sysex_ = status[0] == kSysexStart;
    running_status_ = 0;
    sink.on_bytes(status, time_);
    return true;
  }
  if (!is_real_time(status[0])) is_in_sysex_ = false;
  // Unlike on a wire, system common leaves running status alone.
  if (is_channel_status(status[0])) running_status_ = status[0];
  return take_operands(status[0], rest, sink);
}

bool Decoder::take_operands(std::uint8_t status, Bytes& rest, Sink& sink) const {
  const std::size_t size = short_message_size(status);
  if (size == 0 || rest.size() < size - 1 || data_in_front(rest.first(size - 1)) != size - 1)
    return false;
  std::array<std::uint8_t, 3> message{status};
  std::copy_n(rest.begin(), size - 1, message.begin() + 1);
  rest = rest.subspan(size - 1);
  sink.on_bytes(Bytes(message).first(size), time_);
  return true;
}

Bytes encode(Bytes message, Timestamp time, MessageWriter& packet) {
  if (packet.size() == 0) packet.add(static_cast<std::uint8_t>(kMark | (time >> 7U & kHighBits)));
  while (!message.empty()) {
    const bool is_status = !is_data(message[0]);
    const std::size_t size = std::max<std::size_t>(short_message_size(message[0]), 1);
    if (packet.room() < size + (is_status ? 1 : 0)) break;
    if (is_status) packet.add(static_cast<std::uint8_t>(kMark | (time & kDataMask)));
    const Bytes piece = message.first(std::min(size, message.size()));
    packet.add(piece);
    message = message.subspan(piece.size());
  }
  return message;
}

}  // namespace sysex::ble
