// Public. What waits to leave on one cable: copied packets, and one SysEx in borrowed memory.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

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

struct alignas(2) StreamStatus {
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

  bool is_full() const { return queued_packets() == kQueuedPacketsPerCable; }
  bool is_empty() const { return head_ == tail_ && !is_reading(stream_.progress); }
  void push(Packet packet) { queue_[tail_++ % kQueuedPacketsPerCable] = packet; }
  void push_sysex(const Bytes& sysex);
  void open_stream();
  void lend(const Bytes& chunk);
  void end_stream(Progress outcome);
  // These return how many messages that cost.
  std::uint32_t give_up(Progress outcome);
  std::uint32_t clear();

  bool is_reading_from(Bytes memory) const {
    const auto offset =
        reinterpret_cast<std::uintptr_t>(next_) - reinterpret_cast<std::uintptr_t>(memory.data());
    return remaining_ != 0 && offset < memory.size();
  }

  // As if it were borrowed, and left at once. Returns where its packets end.
  SYSEX_INLINE std::uint8_t* send_whole(Bytes sysex, std::uint8_t* to) {
    stream_ = {Progress::kSent, static_cast<std::uint8_t>(stream_.serial + 1)};
    ++counters_.sysex;
    pack(sysex, [&](Packet packet) {
      packet.store(to);
      to += kPacketSize;
    });
    return to;
  }

  template <typename Emit>
  SYSEX_INLINE void pack(Bytes sysex, Emit emit) const {
    const Cable cable = id_;
    // A word is loaded for three bytes, so a fourth has to be there.
    for (; sysex.size() > kPacketPayload; sysex = sysex.subspan(kPacketPayload))
      emit(Packet(cable, Cin::kSysex, detail::load_word(sysex.data())));
    emit(Packet::of(cable, end_cin(sysex.size()), sysex));
  }

  // Nothing counts that stands behind a borrowed SysEx.
  SYSEX_TINY bool has_packet_before(Position position) const {
    return head_ != position && (head_ != stream_at_ || !is_under_way(stream_.progress));
  }
  SYSEX_INLINE Packet leave(std::size_t position) {
    const Packet packet = queue_[position % kQueuedPacketsPerCable];
    // CIN 4 to 7, and then 4, by their bits: this runs for every queued packet.
    if ((packet.word() & 0xCU) == static_cast<std::uint32_t>(Cin::kSysex)) {
      inside_copied_sysex_ = (packet.word() & 3U) == 0;
      if (!inside_copied_sysex_ && packet.byte(0) != kTuneRequest) ++counters_.sysex;
    }
    return packet;
  }

  // Each writes packets from `to` up to `end` at most, and returns where it stopped.
  SYSEX_INLINE std::uint8_t* drain(std::uint8_t* to, const std::uint8_t* end) {
    if (is_under_way(stream_.progress)) {
      if (head_ != stream_at_) to = drain_queue(stream_at_, to, end);
      to = drain_stream(to, end);
      if (is_under_way(stream_.progress)) return to;
    }
    return head_ == tail_ ? to : drain_queue(tail_, to, end);
  }
  SYSEX_TINY std::uint8_t* drain_one(std::uint8_t* to) {
    if (!detail::kIsForSpeed) return drain_queue(tail_, to, to + kPacketSize);
    leave(head_++).store(to);
    return to + kPacketSize;
  }
  std::uint8_t* drain_queue(Position position, std::uint8_t* to, const std::uint8_t* end);
  std::uint8_t* drain_stream(std::uint8_t* to, const std::uint8_t* end);

  const std::uint8_t* next_ = nullptr;
  std::size_t remaining_ = 0;
  std::uint32_t stream_length_ = 0;
  std::uint32_t carry_ = 0;  // bytes that did not fill a packet at a chunk's end
  StreamStatus stream_;
  std::uint8_t carried_ = 0;
  Position head_ = 0;
  Position tail_ = 0;
  Position stream_at_ = 0;  // the borrowed SysEx leaves before the packet at this position
  bool inside_copied_sysex_ = false;
  Cable id_{};
  TxCounters counters_;
  std::array<Packet, kQueuedPacketsPerCable> queue_{};
};

}  // namespace sysex
