#include "sim/base/packetizer.hpp"

namespace sysexbench {

using sysex::Cin;

void Packetizer::push(std::uint8_t byte, ByteVector& packets) {
  if (sysex::is_real_time(byte)) {
    append(packets, Packet(cable_, real_time_cin_, byte));
    return;
  }
  if (byte == sysex::kSysexEnd && status_ == sysex::kSysexStart) {
    hold(byte);
    emit(sysex::end_cin(held_), packets);
    status_ = 0;
    return;
  }
  if (!sysex::is_data(byte)) {
    flush(packets);
    status_ = byte == sysex::kSysexStart || sysex::short_message_size(byte) != 0 ? byte : 0;
  } else if (held_ == 0 && sysex::is_channel_status(status_)) {
    hold(status_);
  }
  hold(byte);
  if (status_ == 0) {
    emit(Cin::kSingleByte, packets);
  } else if (status_ == sysex::kSysexStart) {
    if (held_ == sysex::kPacketPayload) emit(Cin::kSysex, packets);
  } else if (held_ == sysex::short_message_size(status_)) {
    emit(sysex::cin_for(status_), packets);
    if (!sysex::is_channel_status(status_)) status_ = 0;
  }
}

void Packetizer::flush_sysex(ByteVector& packets) {
  if (status_ == sysex::kSysexStart) flush(packets);
}

void Packetizer::flush(ByteVector& packets) {
  for (; held_ != 0; --held_, payload_ >>= 8U) {
    append(packets, Packet(cable_, Cin::kSingleByte, payload_ & 0xFFU));
  }
}

void Packetizer::emit(Cin cin, ByteVector& packets) {
  append(packets, Packet(cable_, cin, payload_));
  payload_ = 0;
  held_ = 0;
}

ByteVector packetize(Cable cable, Bytes bytes) {
  ByteVector packets;
  packets.reserve(bytes.size() / sysex::kPacketPayload * sysex::kPacketSize + sysex::kPacketSize);
  Packetizer packetizer(cable);
  packetizer.push(bytes, packets);
  packetizer.flush(packets);
  return packets;
}

}  // namespace sysexbench
