// Public. The VALIDATE step of sending: bytes that have been checked.
#pragma once

#include <cstdint>

#include "sysex/detail/words.hpp"
#include "sysex/midi.hpp"

namespace sysex {

/// The values are those of the C API's sysex_error_t.
enum class [[nodiscard]] SendResult : std::int8_t{
    kOk = 0,        kInvalidCable = -1, kInvalidData = -2, kNoF0 = -3, kNoF7 = -4,
    kOverflow = -5,  ///< longer than the configured cap, or too long to be copied
    kTimeout = -6,   ///< the host has stopped reading
    kBusy = -7,      ///< no room yet; try again
    kReset = -8,     ///< a bus reset came between
};

SYSEX_INLINE bool is_whole_sysex(Bytes bytes) {
  return bytes.size() >= 2 && bytes.front() == kSysexStart && bytes.back() == kSysexEnd &&
         detail::all_data(bytes.subspan(1, bytes.size() - 2));
}

/// Checking takes time in proportion to the length, so it is done here, before any lock is taken.
class Outgoing {
 public:
  /// Any whole message. The transmitter copies it, so a SysEx may have kMaxCopiedSysex bytes.
  static Outgoing copy(Bytes message);

  /// A whole SysEx of any length. The bytes must stay untouched while is_reading() says so.
  static Outgoing borrow(Bytes sysex);

  /// A piece of a SysEx, borrowed likewise. F0 in front begins a message; F7 behind ends it.
  static Outgoing chunk(Bytes piece);

  SendResult verdict() const { return verdict_; }
  Bytes bytes() const { return bytes_; }
  bool is_borrowed() const { return borrowed_; }

 private:
  Outgoing(Bytes bytes, SendResult verdict, bool borrowed)
      : bytes_(bytes), verdict_(verdict), borrowed_(borrowed) {}

  Bytes bytes_;
  SendResult verdict_;
  bool borrowed_;
};

}  // namespace sysex
