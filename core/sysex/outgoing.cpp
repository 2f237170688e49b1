#include "sysex/outgoing.hpp"

#include "sysex/detail/words.hpp"

namespace sysex {
namespace {

// Of bytes that are not empty.
SendResult check_chunk(const std::uint8_t* at, const std::uint8_t* end) {
  if (*at == kSysexStart) ++at;
  if (at != end && end[-1] == kSysexEnd) --end;
  return detail::all_data({at, end}) ? SendResult::kOk : SendResult::kInvalidData;
}

SendResult check_sysex(const std::uint8_t* sysex, std::size_t size) {
  if (size < 2) return SendResult::kInvalidData;
  if (sysex[0] != kSysexStart) return SendResult::kNoF0;
  if (sysex[size - 1] != kSysexEnd) return SendResult::kNoF7;
  return check_chunk(sysex, sysex + size);
}

SendResult check_message(const std::uint8_t* message, std::size_t size) {
  if (size == 0 || message[0] == kSysexStart) return check_sysex(message, size);
  const bool is_valid = short_message_size(message[0]) == size &&
                        (size == 1 || is_data(message[1] | message[size - 1]));
  return is_valid ? SendResult::kOk : SendResult::kInvalidData;
}

}  // namespace

Outgoing Outgoing::copy(Bytes message) {
  return {message, check_message(message.data(), message.size()), false};
}

Outgoing Outgoing::borrow(Bytes sysex) {
  return {sysex, check_sysex(sysex.data(), sysex.size()), true};
}

Outgoing Outgoing::chunk(Bytes piece) {
  if (piece.empty()) return {piece, SendResult::kInvalidData, true};
  return {piece, check_chunk(piece.data(), piece.data() + piece.size()), true};
}

}  // namespace sysex
