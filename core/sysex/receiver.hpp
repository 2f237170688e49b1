// Public. Turns USB-MIDI packets into whole messages; docs/engine.md gives the rules.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "sysex/finding.hpp"
#include "sysex/midi.hpp"
#include "sysex/observer.hpp"
#include "sysex/packet.hpp"
#include "sysex/rx_cable.hpp"

namespace sysex {

struct ReceiverConfig {
  std::size_t cables = 4;
  std::size_t max_sysex = 256;  ///< F0 and F7 included
  Ticks timeout = 1000;         ///< longest gap between a SysEx's own bytes; 0 for none
  /// Lets a SysEx go on after a message in a packet of its own, as MIOS32 does.
  bool sysex_survives_interruption = false;
};

/// Must outlive the receiver. If it is smaller than the configuration needs, the receiver has
/// fewer cables or a lower limit; a cable needs two bytes at least.
struct ReceiverMemory {
  std::span<RxCable> cables;
  std::span<std::uint8_t> buffers;  ///< cables × max_sysex bytes
};

template <std::size_t kCables, std::size_t kMaxSysex>
struct ReceiverStorage {
  static_assert(kCables >= 1 && kCables <= kMaxCables && kMaxSysex >= 2);
  std::array<RxCable, kCables> cables{};
  std::array<std::uint8_t, kCables * kMaxSysex> buffers{};

  constexpr ReceiverMemory memory() { return {cables, buffers}; }
};

/// The most deliveries that one packet causes.
inline constexpr std::size_t kMaxDeliveriesPerPacket = 4;

/// Not interrupt-safe by itself; Engine adds the locking. A Sink provides:
///
///     bool has_room(std::size_t bytes);  // for kMaxDeliveriesPerPacket pieces of this total size
///     bool claims(Cable, Bytes head);    // when a SysEx outgrows the buffer; true streams it
///     void deliver(Cable, Part, Bytes);  // the bytes are valid during the call
///
/// It must accept Part::kDropped at any time, and must not call back into the receiver.
template <typename Sink, typename Observer = NoObserver>
class Receiver {
 public:
  Receiver(const ReceiverConfig& config, ReceiverMemory memory, Sink& sink, Observer observer = {});

  /// Returns how many bytes it took. That is all of them unless the sink is out of room; then
  /// offer the rest again later.
  [[nodiscard]] std::size_t receive(Bytes transfer, Ticks now);

  /// Returns false, with nothing changed, if the sink is out of room.
  [[nodiscard]] bool receive(Packet packet, Ticks now);

  /// For a caller that takes a transfer apart itself: what follows its last whole packet.
  void report_left_over(Bytes rest) {
    if (rest.empty()) return;
    ++short_transfers_;
    observer_.on_finding(cable_at(rest[0] >> 4U), Finding::kShortTransfer, {});
  }

  /// Drops the messages that have timed out.
  void poll(Ticks now);

  /// Some of the cable's input was lost on the way here: drops its open message, and takes the
  /// tail of a message whose start was lost without a further finding.
  void input_lost(Cable cable, Ticks now);

  /// Drops all open messages. Counters are kept.
  void reset();

  std::span<const RxCable> cables() const { return {cables_, cable_count_}; }
  std::size_t max_sysex() const { return max_sysex_; }
  Ticks timeout() const { return timeout_; }

  /// The total over all cables, those that are not configured included.
  std::uint32_t count(Finding finding) const;

  Observer& observer() { return observer_; }

  // Internal from here on, for a caller that must not be kept long. Each takes some of the whole
  // packets from `at` to `end`, of which there has to be one, and returns where it stopped.

  /// Plain messages, which go past the sink. `short_cut` has `bool is_open_to(Cable)`, false for a
  /// cable that does not exist, and `bool try_deliver(Packet)`.
  template <typename ShortCut>
  [[nodiscard]] const std::uint8_t* receive_plain_messages(const std::uint8_t* at,
                                                           const std::uint8_t* end,
                                                           ShortCut& short_cut);

  /// The plain packets of SysEx, up to the first end. An end that stands first is left.
  [[nodiscard]] const std::uint8_t* receive_plain_sysex(const std::uint8_t* at,
                                                        const std::uint8_t* end, Ticks now);

  /// The same of one packet, without the call.
  [[nodiscard]] SYSEX_TINY const std::uint8_t* receive_plain_sysex(const std::uint8_t* at,
                                                                   Ticks now) {
    return detail::kIsForSpeed ? take_plain_sysex(at, at + kPacketSize, now)
                               : receive_plain_sysex(at, at + kPacketSize, now);
  }

  /// Such packets, or else one packet of any kind; none if the sink is out of room.
  [[nodiscard]] const std::uint8_t* receive_some(const std::uint8_t* at, const std::uint8_t* end,
                                                 Ticks now);

 private:
  using Mode = RxCable::Mode;

  const std::uint8_t* take_plain_sysex(const std::uint8_t* at, const std::uint8_t* end, Ticks now);
  bool examine(Packet packet, Ticks now);

  // These two return false for a malformed packet, whose padding is then not worth a finding.
  bool take_sysex_bytes(RxCable& cable, Packet packet, bool is_end_packet, Ticks now);
  bool take_short_packet(RxCable& cable, Packet packet);
  void take_running_byte(RxCable& cable, std::uint8_t byte);

  void begin(RxCable& cable, Ticks now);
  void take_sysex_byte(RxCable& cable, std::uint8_t byte, Ticks now);
  void complete(RxCable& cable);
  void hand_over(RxCable& cable, Part part);
  void make_room(RxCable& cable);
  void drop(RxCable& cable, Finding cause, Mode next);
  void expire(RxCable& cable, Ticks now);
  void end_running_status(RxCable& cable);

  void deliver_short(RxCable& cable, std::uint32_t message, std::size_t size);
  void report(RxCable& cable, Finding finding, Bytes dropped = {});
  void enter(RxCable& cable, Mode mode);

  std::span<RxCable> all_cables() { return {cables_, cable_count_}; }
  std::uint8_t* buffer_of(const RxCable& cable) const {
    return buffers_ + index_of(cable.id_) * max_sysex_;
  }
  Bytes buffered(const RxCable& cable) const { return {buffer_of(cable), cable.length_}; }
  bool is_overdue(const RxCable& cable, Ticks now) const {
    return timeout_ != 0 && now - cable.latest_byte_at_ > timeout_;
  }

  RxCable* cables_;
  std::uint8_t* buffers_;
  Sink* sink_;
  std::uint32_t max_sysex_ = 0;
  Ticks timeout_;
  std::uint8_t cable_count_;
  bool sysex_survives_interruption_;
  [[no_unique_address]] Observer observer_;
  std::uint32_t bad_cables_ = 0;
  std::uint32_t short_transfers_ = 0;
};

}  // namespace sysex

#include "sysex/detail/receiver_packets.hpp"
#include "sysex/detail/receiver_plain.hpp"
#include "sysex/detail/receiver_states.hpp"
