// Public. The OUT endpoint's side of back-pressure: keeps what the router has no room for yet.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "sysex/receiver.hpp"
#include "sysex/router_feed.hpp"

namespace sysex {

/// Not interrupt-safe by itself; Engine adds the locking.
template <typename Observer, std::size_t kBacklogSize>
class UsbInput {
 public:
  using UsbReceiver = Receiver<RouterFeed, Observer>;

  UsbInput(const ReceiverConfig& config, ReceiverMemory memory, Router& router, Observer observer)
      : feed_(router, Node{0}), receiver_(config, memory, feed_, observer) {}

  /// These return true if the endpoint may be armed again at once.
  SYSEX_INLINE bool take(Bytes transfer, Ticks now) {
    if (!is_holding()) transfer = transfer.subspan(receiver_.receive(transfer, now - excused_));
    if (!transfer.empty()) hold(transfer, now);
    return !is_holding();
  }
  bool take(Packet packet, Ticks now) {
    if (!is_holding() && receiver_.receive(packet, now - excused_)) return true;
    hold(packet, now);
    return false;
  }

  /// Offers the backlog again. Returns true if that ends the hold.
  bool resume(Ticks now) {
    if (!is_holding()) return false;
    while (next_ != held_) {
      if (!receiver_.receive(backlog_[next_], held_since_ - excused_)) return false;
      ++next_;
    }
    release(now);
    return true;
  }

  void poll(Ticks now) {
    if (!is_holding()) receiver_.poll(now - excused_);
  }

  void reset(Ticks now) {
    receiver_.reset();
    if (!is_holding()) return;
    for (; next_ != held_; ++next_) lose(backlog_[next_]);
    lost_cables_ = 0;
    release(now);
  }

  bool is_holding() const { return held_ != 0; }
  const UsbReceiver& receiver() const { return receiver_; }
  Observer& observer() { return receiver_.observer(); }

  /// Packets that never reached the receiver, because the driver did not hold the host off or the
  /// bus was reset meanwhile; and how many of them began a SysEx.
  std::uint32_t lost_packets() const { return lost_packets_; }
  std::uint32_t lost_sysex() const { return lost_sysex_; }

 private:
  void hold(Bytes rest, Ticks now) {
    for (; rest.size() >= kPacketSize; rest = rest.subspan(kPacketSize))
      hold(Packet::load(rest.data()), now);
    receiver_.report_left_over(rest);
  }

  void hold(Packet packet, Ticks now) {
    if (packet.is_filler()) return;
    if (!is_holding()) held_since_ = now;
    if (held_ < backlog_.size()) {
      backlog_[held_++] = packet;
    } else {
      lose(packet);
    }
  }

  void lose(Packet packet) {
    ++lost_packets_;
    if (packet.byte(0) == kSysexStart) ++lost_sysex_;
    lost_cables_ |= 1U << index_of(packet.cable());
  }

  void release(Ticks now) {
    excused_ += now - held_since_;
    held_ = 0;
    next_ = 0;
    for (std::size_t i = 0; lost_cables_ != 0; ++i, lost_cables_ >>= 1U) {
      if ((lost_cables_ & 1U) != 0) receiver_.input_lost(cable_at(i), now - excused_);
    }
  }

  RouterFeed feed_;
  UsbReceiver receiver_;
  // The receiver's clock stands still while the host is held off, so that time is no timeout.
  Ticks excused_ = 0;
  Ticks held_since_ = 0;
  std::uint16_t held_ = 0;
  std::uint16_t next_ = 0;
  std::uint32_t lost_cables_ = 0;
  std::uint32_t lost_packets_ = 0;
  std::uint32_t lost_sysex_ = 0;
  std::array<Packet, kBacklogSize / kPacketSize> backlog_{};
};

}  // namespace sysex
