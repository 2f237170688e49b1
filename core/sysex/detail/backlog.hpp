// Internal. Packets that have arrived and that the receiver has not seen yet.
#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "sysex/packet.hpp"

namespace sysex::detail {

/// What never reached the receiver.
struct LostInput {
  std::uint32_t packets = 0;
  std::uint32_t sysex = 0;   ///< of those, the ones that began a SysEx
  std::uint32_t others = 0;  ///< and those that began another message
};

/// It is filled once and read once: its memory is used again only after clear(). So nothing is
/// kept from after a loss, and no message can get a hole.
class Backlog {
 public:
  explicit Backlog(std::span<Packet> memory) { use(memory); }

  /// Only while it is not in use.
  void use(std::span<Packet> memory) {
    memory_ = memory.data();
    capacity_ = static_cast<std::uint16_t>(memory.size());
  }

  SYSEX_TINY bool is_in_use() const { return size_ != 0; }
  bool is_read() const { return next_ == size_; }

  /// Before the first packet is added, with the time at which that came.
  void begin(Ticks now) { oldest_at_ = newest_at_ = now; }

  /// Of a packet that came with the one before it. Without room, it is counted as lost.
  SYSEX_INLINE void add(Packet packet) {
    if (packet.is_filler()) return;
    if (size_ == capacity_) return lose(packet);
    memory_[size_++] = packet;
  }

  SYSEX_INLINE void add_at(Packet packet, Ticks now) {
    if (now != newest_at_ && !packet.is_filler() && capacity_ - size_ >= 3) {
      memory_[size_++] = kTimeFollows;
      memory_[size_++] = Packet(newest_at_ = now);
    }
    add(packet);
  }

  /// The unread packets. Those before the first filler came at oldest_at().
  const std::uint8_t* oldest() {
    if (memory_[next_] == kTimeFollows) {
      oldest_at_ = memory_[next_ + 1].word();
      skip(2 * kPacketSize);
    }
    return reinterpret_cast<const std::uint8_t*>(memory_ + next_);
  }
  const std::uint8_t* end() const { return reinterpret_cast<const std::uint8_t*>(memory_ + size_); }
  Ticks oldest_at() const { return oldest_at_; }
  void skip(std::size_t bytes) { next_ = static_cast<std::uint16_t>(next_ + bytes / kPacketSize); }

  void lose_oldest() {
    lose(Packet::load(oldest()));
    skip(kPacketSize);
  }

  /// Returns a bit for each cable that has lost something.
  std::uint32_t clear() {
    next_ = size_ = 0;
    return std::exchange(lost_cables_, 0);
  }

  const LostInput& lost() const { return lost_; }

 private:
  static constexpr Packet kTimeFollows{0};  // a filler, which is not kept otherwise

  void lose(Packet packet) {
    const std::uint8_t first = packet.byte(0);
    ++lost_.packets;
    if (first == kSysexStart) {
      ++lost_.sysex;
    } else if (!is_data(first) && first != kSysexEnd) {
      ++lost_.others;
    }
    lost_cables_ = static_cast<std::uint16_t>(lost_cables_ | 1U << index_of(packet.cable()));
  }

  Packet* memory_ = nullptr;
  std::uint16_t capacity_ = 0;
  std::uint16_t size_ = 0;
  std::uint16_t next_ = 0;
  std::uint16_t lost_cables_ = 0;
  Ticks oldest_at_ = 0;
  Ticks newest_at_ = 0;
  LostInput lost_;
};

}  // namespace sysex::detail
