#include "sysex/outgoing.hpp"

#include "sysex/detail/words.hpp"

namespace sysex {
namespace {

SendResult check_chunk(Bytes piece) {
  if (piece.empty()) return SendResult::kInvalidData;
  if (piece.front() == kSysexStart) piece = piece.subspan(1);
  if (!piece.empty() && piece.back() == kSysexEnd) piece = piece.first(piece.size() - 1);
  return detail::all_data(piece) ? SendResult::kOk : SendResult::kInvalidData;
}

SendResult check_sysex(Bytes sysex) {
  if (sysex.size() < 2) return SendResult::kInvalidData;
  if (sysex.front() != kSysexStart) return SendResult::kNoF0;
  if (sysex.back() != kSysexEnd) return SendResult::kNoF7;
  return check_chunk(sysex);
}

SendResult check_message(Bytes message) {
  if (message.empty() || message.front() == kSysexStart) return check_sysex(message);
  const bool is_valid = short_message_size(message.front()) == message.size() &&
                        (message.size() == 1 || is_data(message[1] | message.back()));
  return is_valid ? SendResult::kOk : SendResult::kInvalidData;
}

}  // namespace

Outgoing Outgoing::copy(Bytes message) { return {message, check_message(message), false}; }
Outgoing Outgoing::borrow(Bytes sysex) { return {sysex, check_sysex(sysex), true}; }
Outgoing Outgoing::chunk(Bytes piece) { return {piece, check_chunk(piece), true}; }

}  // namespace sysex
