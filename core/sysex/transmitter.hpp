// Public. Turns checked messages into canonical IN transfers; docs/engine.md gives the rules.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <new>
#include <optional>
#include <span>

#include "sysex/midi.hpp"
#include "sysex/outgoing.hpp"
#include "sysex/packet.hpp"
#include "sysex/tx_cable.hpp"

namespace sysex {

struct TransmitterConfig {
  Ticks timeout = 1000;  ///< milliseconds that the host may leave a transfer unread; 0 for ever
  std::uint32_t bytes_per_second = 0;  ///< for slow hosts, a packet counting as 3; 0 for no limit
  std::uint32_t max_sysex = 0;         ///< for hosts with a fixed buffer; 0 for no cap
};

/// Never blocks, and is not interrupt-safe by itself; Engine adds the locking.
class Transmitter {
 public:
  /// `cables`, of which 16 at most are used, must outlive the transmitter.
  SYSEX_TINY Transmitter(const TransmitterConfig& config, std::span<TxCable> cables)
      : cables_(cables.first(std::min(cables.size(), kMaxCables))), config_(config) {
    for (std::size_t i = 0; i < cables_.size(); ++i) (new (&cables_[i]) TxCable)->id_ = cable_at(i);
  }

  /// Accepts all of it or none. A refused chunk leaves its message open, to go on or be aborted.
  SendResult accept(Cable cable, const Outgoing& outgoing);

  /// Abandons the cable's borrowed SysEx, with no F7.
  void abort(Cable cable);

  /// The next transfer, which may be empty, or nothing if the endpoint is busy or no transfer is
  /// due. The bytes stay untouched until on_transfer_complete() or reset().
  std::optional<Bytes> next_transfer(Ticks now) {
    if (is_endpoint_busy()) return std::nullopt;
    const std::size_t size = build(now);
    if (size == 0 && (work_ & kTerminator) == 0) return std::nullopt;
    return start(size, now);
  }
  void on_transfer_complete() {
    in_flight_ = 0;
    stalled_ = false;
  }

  /// Returns true if it gave up on the host just now.
  bool poll(Ticks now) {
    if (!is_endpoint_busy() || stalled_ || !has_stood_still(now)) return false;
    give_up();
    return true;
  }

  /// Forgets all pending output and the transfer in flight. Counters are kept.
  void reset();

  void configure(const TransmitterConfig& config) { config_ = config; }
  const TransmitterConfig& config() const { return config_; }

  StreamStatus stream(Cable cable) const;
  std::span<const TxCable> cables() const { return cables_; }
  SYSEX_TINY bool is_endpoint_busy() const { return in_flight_ != 0; }
  SYSEX_TINY bool has_work() const { return work_ != 0; }

  /// Messages refused for any reason but SendResult::kBusy.
  std::uint32_t refused() const { return refused_; }

  /// Messages of any kind that were accepted, and then lost to a timeout or a reset.
  std::uint32_t unread() const { return unread_; }

  // Internal from here on.

  /// Does reset() a cable at a time. Returns true while there is more to do.
  bool reset_some();

  /// Aborts on every cable that has borrowed from `memory`.
  void abort_readers_of(const Bytes& memory);

  /// True if no transfer has begun for longer than the timeout.
  bool has_stood_still(Ticks now) const {
    return stalled_ || (config_.timeout != 0 && now - busy_since_ > config_.timeout);
  }

  // Short cuts, for sound messages on a cable that exists.

  /// Queues the packet of a channel message, if there is room.
  SYSEX_TINY bool try_queue(Packet packet) {
    const std::size_t index = index_of(packet.cable());
    if (cables_[index].is_full()) return false;
    cables_[index].push(packet);
    work_ |= 1U << index;
    return true;
  }

  /// If nothing waits, and nothing limits it, a message can be the next transfer by itself.
  SYSEX_TINY bool is_free_for(Cable cable) const {
    return !is_endpoint_busy() && (work_ | config_.bytes_per_second | config_.max_sysex) == 0 &&
           !is_under_way(cables_[index_of(cable)].stream_.progress);
  }
  SYSEX_TINY Bytes start_with(Packet packet, Ticks now) {
    packet.store(transfer_.data());
    return start(kPacketSize, now);
  }
  SYSEX_TINY Bytes start_with(Cable cable, Bytes sysex, Ticks now) {
    const std::uint8_t* const end = cables_[index_of(cable)].send_whole(sysex, transfer_.data());
    return start(static_cast<std::size_t>(end - transfer_.data()), now);
  }

 private:
  // The bits of work_: one for each cable that may have something to send, and one more.
  static constexpr std::uint32_t kTerminator = 1U << kMaxCables;

  struct RealTime {
    Cable cable;
    std::uint8_t status;
    TxCable::Position position;  // where it would stand in its cable's queue
  };

  SendResult accept_copy(TxCable& cable, Bytes message);
  SendResult accept_borrowed(TxCable& cable, Bytes chunk);
  void give_up();
  SendResult no_room() const { return stalled_ ? SendResult::kTimeout : SendResult::kBusy; }
  bool exceeds_cap(std::size_t length) const {
    return config_.max_sysex != 0 && length > config_.max_sysex;
  }

  SYSEX_INLINE Bytes start(std::size_t size, Ticks now) {
    // A host that reads into a larger buffer waits for more after a full packet.
    work_ = size == kTransferSize ? work_ | kTerminator : work_ & ~kTerminator;
    in_flight_ = static_cast<std::uint8_t>(size + 1);
    busy_since_ = now;
    return {transfer_.data(), size};
  }

  std::size_t next_in_turn(std::uint32_t cables) const {
    return (turn_ + static_cast<std::size_t>(std::countr_zero(std::rotr(cables, turn_)))) % 32;
  }
  std::size_t build(Ticks now);
  std::size_t packets_allowed(Ticks now);
  std::uint8_t* build_real_time(std::uint8_t* to, const std::uint8_t* end);
  std::uint8_t* build_in_turns(std::uint8_t* to, const std::uint8_t* end);

  std::uint8_t in_flight_ = 0;  // one more than the size of the transfer; 0 if there is none
  bool stalled_ = false;
  std::uint8_t real_time_count_ = 0;
  std::uint8_t turn_ = 0;
  std::uint32_t work_ = 0;
  std::span<TxCable> cables_;
  TransmitterConfig config_;
  Ticks busy_since_ = 0;
  Ticks credited_at_ = 0;
  std::uint32_t credit_ = 0;  // thousandths of a byte
  std::uint32_t refused_ = 0;
  std::uint32_t unread_ = 0;
  alignas(std::uint32_t) std::array<std::uint8_t, kTransferSize> transfer_;
  // No more than fit one transfer, which is how none waits longer than one.
  std::array<RealTime, kPacketsPerTransfer> real_time_;
};

}  // namespace sysex
