// Public. Turns checked messages into canonical IN transfers; docs/engine.md gives the rules.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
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
  Transmitter(const TransmitterConfig& config, std::span<TxCable> cables);

  /// Accepts all of it or none. A refused chunk leaves its message open, to go on or be aborted.
  SendResult accept(Cable cable, const Outgoing& outgoing);

  /// Abandons the cable's borrowed SysEx, with no F7.
  void abort(Cable cable);

  /// The next transfer, which may be empty, or nothing if the endpoint is busy or no transfer is
  /// due. The bytes stay untouched until on_transfer_complete() or reset().
  std::optional<Bytes> next_transfer(Ticks now) {
    if (busy_) return std::nullopt;
    const std::size_t size = build(now);
    if (size == 0 && !needs_terminator_) return std::nullopt;
    // A host that reads into a larger buffer waits for more after a full packet.
    needs_terminator_ = size == kTransferSize;
    busy_ = true;
    busy_since_ = now;
    return Bytes(transfer_.data(), size);
  }
  void on_transfer_complete() { busy_ = stalled_ = false; }

  /// Returns true if it gave up on the host just now.
  bool poll(Ticks now);

  /// Forgets all pending output and the transfer in flight. Counters are kept.
  void reset();

  void configure(const TransmitterConfig& config) { config_ = config; }
  const TransmitterConfig& config() const { return config_; }

  StreamStatus stream(Cable cable) const;
  std::span<const TxCable> cables() const { return cables_; }
  bool is_endpoint_busy() const { return busy_; }
  bool has_work() const { return (waiting_cables_ | real_time_count_) != 0 || needs_terminator_; }

  /// Messages refused for any reason but SendResult::kBusy.
  std::uint32_t refused() const { return refused_; }

 private:
  struct RealTime {
    Cable cable{};
    std::uint8_t status = 0;
    TxCable::Position position = 0;  // where it would stand in its cable's queue
  };

  SendResult accept_copy(TxCable& cable, Bytes message);
  SendResult accept_borrowed(TxCable& cable, Bytes chunk);
  SendResult no_room() const { return stalled_ ? SendResult::kTimeout : SendResult::kBusy; }
  bool exceeds_cap(std::size_t length) const {
    return config_.max_sysex != 0 && length > config_.max_sysex;
  }

  std::size_t next_in_turn(std::uint32_t cables) const {
    return (turn_ + static_cast<std::size_t>(std::countr_zero(std::rotr(cables, turn_)))) % 32;
  }
  std::size_t build(Ticks now);
  std::size_t build_mixed(Ticks now);
  std::size_t packets_allowed(Ticks now);
  std::uint8_t* build_real_time(std::uint8_t* to, const std::uint8_t* end);
  std::uint8_t* build_in_turns(std::uint8_t* to, const std::uint8_t* end);

  bool busy_ = false;
  bool stalled_ = false;
  bool needs_terminator_ = false;
  std::uint8_t real_time_count_ = 0;
  std::uint8_t turn_ = 0;
  std::uint32_t waiting_cables_ = 0;  // a bit for each cable that may have something to send
  std::span<TxCable> cables_;
  TransmitterConfig config_;
  Ticks busy_since_ = 0;
  Ticks credited_at_ = 0;
  std::uint32_t credit_ = 0;  // thousandths of a byte
  std::uint32_t refused_ = 0;
  alignas(std::uint32_t) std::array<std::uint8_t, kTransferSize> transfer_{};
  // No more than fit one transfer, which is how none waits longer than one.
  std::array<RealTime, kPacketsPerTransfer> real_time_{};
};

}  // namespace sysex
