// Public. MIDI in the packets of Bluetooth Low Energy.
#pragma once

#include "sysex/protocol/message_writer.hpp"

namespace sysex::ble {

/// Milliseconds, in 13 bits.
using Timestamp = std::uint16_t;

inline constexpr std::size_t kSmallestPacket = 5;

class Sink {
 public:
  /// A whole message, or the next bytes of a SysEx; valid during the call. Laid end to end they
  /// are a MIDI byte stream, as ByteInput takes it.
  virtual void on_bytes(Bytes bytes, Timestamp time) = 0;

 protected:
  ~Sink() = default;
};

/// One for each connection.
class Decoder {
 public:
  /// Returns false for a malformed packet. What stands before the fault is delivered; an open
  /// SysEx never gets its F7.
  bool decode(Bytes packet, Sink& sink);
  void reset() { is_in_sysex_ = false; }

 private:
  bool decode_body(Bytes rest, Sink& sink);
  bool take_status(Bytes& rest, Sink& sink);
  bool take_operands(std::uint8_t status, Bytes& rest, Sink& sink) const;

  bool is_in_sysex_ = false;
  std::uint8_t running_status_ = 0;
  Timestamp time_ = 0;
};

/// Adds as much of a message as fits to a packet, and returns the rest, for the next packet. A
/// packet may hold several messages that share a time, and has room for kSmallestPacket at least.
Bytes encode(Bytes message, Timestamp time, MessageWriter& packet);

}  // namespace sysex::ble
