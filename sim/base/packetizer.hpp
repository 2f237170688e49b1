#pragma once

#include <cstddef>
#include <cstdint>

#include "sim/base/bytes.hpp"
#include "sysex/packet.hpp"

namespace sysexbench {

using sysex::Packet;

inline void append(ByteVector& to, Packet packet) {
  to.resize(to.size() + sysex::kPacketSize);
  packet.store(&to[to.size() - sysex::kPacketSize]);
}

/// Calls `visit` with each whole packet of a transfer.
template <typename Visit>
void for_each_packet(Bytes transfer, Visit visit) {
  for (; transfer.size() >= sysex::kPacketSize; transfer = transfer.subspan(sysex::kPacketSize)) {
    visit(Packet::load(transfer.data()));
  }
}

/// Packs a MIDI byte stream as a host's driver does. It judges nothing and loses nothing: bytes
/// that make no proper packet go singly in CIN F, for the receiver to find fault with.
class Packetizer {
 public:
  explicit Packetizer(Cable cable, sysex::Cin real_time_cin = sysex::Cin::kSingleByte)
      : cable_(cable), real_time_cin_(real_time_cin) {}

  void push(std::uint8_t byte, ByteVector& packets);
  void push(Bytes bytes, ByteVector& packets) {
    for (const std::uint8_t byte : bytes) push(byte, packets);
  }

  /// Sends the SysEx bytes that wait for a full packet, singly.
  void flush_sysex(ByteVector& packets);
  /// The same for any waiting bytes, at the end of the stream.
  void flush(ByteVector& packets);

  std::size_t held() const { return held_; }

 private:
  void hold(std::uint8_t byte) { payload_ |= std::uint32_t{byte} << (8 * held_++); }
  void emit(sysex::Cin cin, ByteVector& packets);

  Cable cable_;
  sysex::Cin real_time_cin_;
  std::uint32_t payload_ = 0;
  std::size_t held_ = 0;
  std::uint8_t status_ = 0;  // what data bytes belong to: F0, a running status, or nothing
};

/// The packets of a whole byte stream.
ByteVector packetize(Cable cable, Bytes bytes);

}  // namespace sysexbench
