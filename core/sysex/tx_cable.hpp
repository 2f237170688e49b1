// Public. What waits to leave on one cable: copied packets, and one SysEx in borrowed memory.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "sysex/midi.hpp"
#include "sysex/packet.hpp"

namespace sysex {

inline constexpr std::size_t kQueuedPacketsPerCable = 32;
inline constexpr std::size_t kMaxCopiedSysex = kQueuedPacketsPerCable * kPacketPayload;

/// How far a cable's latest borrowed SysEx has got.
enum class Progress : std::uint8_t {
  kNone,
  kSent,      ///< its F7 has been handed to the endpoint
  kAborted,   ///< by the caller
  kTimedOut,  ///< the host stopped reading
  kReset,
  kWantsChunk,  ///< the latest chunk is used up, and the message is not finished
  kWaiting,     ///< no byte has left yet
  kSending,
};

/// True while the transmitter needs the borrowed bytes.
constexpr bool is_reading(Progress progress) { return progress >= Progress::kWaiting; }
constexpr bool is_under_way(Progress progress) { return progress >= Progress::kWantsChunk; }

struct StreamStatus {
  Progress progress = Progress::kNone;
  std::uint8_t serial = 0;  ///< changes with each new message, so a sender can tell its own
};

struct TxCounters {
  std::uint32_t sysex = 0;     ///< SysEx handed to the endpoint whole
  std::uint32_t given_up = 0;  ///< accepted, then abandoned: timeout, reset or abort
};

class TxCable {
 public:
  std::size_t queued_packets() const { return static_cast<std::uint8_t>(tail_ - head_); }
  std::size_t borrowed_bytes() const { return remaining_; }
  StreamStatus stream() const { return stream_; }
  const TxCounters& counters() const { return counters_; }

 private:
  friend class Transmitter;

  /// Counts the packets ever queued, modulo 256.
  using Position = std::uint8_t;

  bool has_room_for(std::size_t packets) const {
    return queued_packets() + packets <= kQueuedPacketsPerCable;
  }
  bool is_empty() const { return head_ == tail_ && !is_reading(stream_.progress); }
  void push(Packet packet) { queue_[tail_++ % kQueuedPacketsPerCable] = packet; }
  void push_sysex(Bytes sysex);
  void open_stream();
  void lend(Bytes chunk);
  void end_stream(Progress outcome);
  void give_up(Progress outcome);
  void clear();

  // Does nothing unless a whole transfer of the borrowed SysEx is next.
  bool fill_transfer(std::uint8_t* to) {
    if (remaining_ <= kPacketsPerTransfer * kPacketPayload || carried_ != 0 || head_ != stream_at_)
      return false;
    constexpr std::size_t kUnrolled = 4;
    const std::uint32_t header = Packet(id_, Cin::kSysex, 0).word();
    const std::uint8_t* from = take_run(kPacketsPerTransfer);
    const std::uint8_t* const stop = to + kTransferSize;
    do {
      detail::store_word(to, header | detail::load_word(from) << 8U);
      detail::store_word(to + 4, header | detail::load_word(from + 3) << 8U);
      detail::store_word(to + 8, header | detail::load_word(from + 6) << 8U);
      detail::store_word(to + 12, header | detail::load_word(from + 9) << 8U);
      from += kUnrolled * kPacketPayload;
      to += kUnrolled * kPacketSize;
    } while (to != stop);
    return true;
  }

  // A word is loaded for three bytes, so one byte more than is taken has to remain.
  const std::uint8_t* take_run(std::size_t packets) {
    remaining_ -= packets * kPacketPayload;
    stream_.progress = Progress::kSending;
    return std::exchange(next_, next_ + packets * kPacketPayload);
  }

  // Each writes packets from `to` up to `end` at most, and returns where it stopped.
  std::uint8_t* drain(std::uint8_t* to, const std::uint8_t* end);
  std::uint8_t* drain_before(Position position, std::uint8_t* to, const std::uint8_t* end);
  std::uint8_t* drain_queue(Position position, std::uint8_t* to, const std::uint8_t* end);
  std::uint8_t* drain_stream(std::uint8_t* to, const std::uint8_t* end);

  const std::uint8_t* next_ = nullptr;
  std::size_t remaining_ = 0;
  std::uint32_t stream_length_ = 0;
  std::uint32_t carry_ = 0;  // bytes that did not fill a packet at a chunk's end
  std::uint8_t carried_ = 0;
  StreamStatus stream_;
  Position head_ = 0;
  Position tail_ = 0;
  Position stream_at_ = 0;  // the borrowed SysEx leaves before the packet at this position
  bool inside_copied_sysex_ = false;
  Cable id_{};
  TxCounters counters_;
  std::array<Packet, kQueuedPacketsPerCable> queue_{};
};

}  // namespace sysex
