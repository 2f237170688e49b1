#pragma once

#include <array>

#include "conformance/model/wire.hpp"
#include "conformance/run/verdict.hpp"

namespace sysexbench::conformance {

struct Reply {
  std::size_t cable = 0;
  wire::Message message;
  ByteVector packets;  ///< as they came
};

/// Makes messages of what a target sends, and holds it against the transmit rules.
class ReplyReader {
 public:
  /// `is_strict` makes failures of what are warnings for other stacks.
  ReplyReader(std::size_t cables, bool is_strict) : cable_count_(cables), is_strict_(is_strict) {}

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
  };

  void read_packet(const wire::EventPacket& packet);
  void read_message(const wire::EventPacket& packet);
  void read_sysex(const wire::EventPacket& packet);
  void read_single(const wire::EventPacket& packet);
  void abandon(CableState& cable);
  void blame(const wire::EventPacket& packet, std::optional<wire::EventPacket> proper,
             std::string_view text, Verdict verdict = Verdict::kFail);

  std::size_t cable_count_;
  bool is_strict_;
  std::array<CableState, wire::kCables> cables_;
  std::vector<Reply>* replies_ = nullptr;
  std::optional<Departure> breach_;
};

}  // namespace sysexbench::conformance
