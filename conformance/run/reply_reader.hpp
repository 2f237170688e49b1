#pragma once

#include <array>
#include <deque>

#include "conformance/model/wire.hpp"
#include "conformance/run/verdict.hpp"
#include "sim/target/declaration.hpp"

namespace sysexbench::conformance {

struct Reply {
  std::size_t cable = 0;
  wire::Message message;
  ByteVector packets;            ///< as they came
  bool needs_no_reason = false;  ///< it was only forwarded, or is the device's own
};

/// Makes messages of what a target sends, and holds it against the transmit rules.
class ReplyReader {
 public:
  /// `is_strict` makes failures of what are warnings for other stacks. A packet with a `forgiven`
  /// breach is read as a tolerant host would. The declaration must outlive this.
  ReplyReader(const Declaration& declaration, bool is_strict, Breaches forgiven = {})
      : declaration_(&declaration), is_strict_(is_strict), forgiven_(forgiven) {}

  /// What the target has been given decides what it may send.
  void note_input(Bytes transfer);
  void read(Bytes transfer, std::vector<Reply>& replies);
  void reset();

  /// The worst breach so far, and of those the first.
  const std::optional<Departure>& breach() const { return breach_; }

  /// SysEx that began and got no F7, which is how a sender has to abandon one.
  std::size_t fragments(std::size_t cable) const;
  std::size_t sysex_begun(std::size_t cable) const { return cables_[cable].begun; }
  Bytes latest_fragment(std::size_t cable) const;

 private:
  struct CableState {
    Reply sysex;
    Reply running;
    ByteVector fragment;
    std::size_t fragments = 0;
    std::size_t begun = 0;
    std::optional<wire::EventPacket> intruder;  // the message at which the latest SysEx broke off
    bool was_misfit = false;                    // of the latest packet
    bool has_had_input = false;
    std::deque<wire::EventPacket> unforwarded;
  };

  bool take_from_input(const wire::EventPacket& packet);
  void read_packet(const wire::EventPacket& packet);
  void read_message(const wire::EventPacket& packet);
  void read_sysex(const wire::EventPacket& packet);
  void read_single(const wire::EventPacket& packet);
  void read_bytewise(wire::EventPacket packet, std::size_t size);
  void deliver(Reply reply);
  void abandon(CableState& cable);
  /// Returns false if it is forgiven.
  bool blame(Breach breach, const wire::EventPacket& packet,
             std::optional<wire::EventPacket> proper, std::string_view text);
  void record(Breach breach, std::string_view text, std::optional<Difference> difference);

  const Declaration* declaration_;
  bool is_strict_;
  Breaches forgiven_;
  std::array<CableState, wire::kCables> cables_;
  bool has_had_part_of_a_packet_ = false;
  std::vector<Reply>* replies_ = nullptr;
  std::optional<Departure> breach_;

  // Of the packet at hand.
  bool is_forwarded_ = false;
  bool is_taken_apart_ = false;
};

}  // namespace sysexbench::conformance
