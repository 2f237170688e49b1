#pragma once

#include "conformance/traits/layout.hpp"
#include "sim/target/declaration.hpp"

namespace sysexbench::conformance {

/// The rewriter's work on packets. Its state is that of what it has put out, so that a trait which
/// comes of removing another is met too.
class PacketRewriter {
 public:
  PacketRewriter(const Declaration& declaration, TraitLog& log, Layout& layout)
      : declaration_(&declaration), log_(&log), layout_(&layout) {}

  void take(wire::EventPacket packet);
  /// A SysEx on the first cable follows, that is not part of the input.
  void expect_probe();
  void reset() { cables_ = {}; }

  /// The longest gap that an open SysEx would have after so much more time; nothing if none is
  /// open.
  std::optional<Millis> gap_after(Millis more) const;
  /// A SysEx whose gap comes to more than `timeout` may have been dropped.
  void let_pass(Millis time, Millis timeout);

 private:
  struct CableState {
    std::size_t sysex_size = 0;  // 0 if none is open
    Millis gap{};
    bool may_have_timed_out = false;
    bool drops_rest = false;  // of a SysEx or a bytewise message that had to go
    std::uint8_t status = 0;  // that came singly
    std::size_t data_due = 0;
    bool has_been_left = false;  // for another cable, since that status
    wire::Message gathered{};
  };

  bool mend_form(wire::EventPacket& packet);
  void take_malformed(const wire::EventPacket& packet);
  void take_real_time(wire::EventPacket packet);
  void take_message(wire::EventPacket packet);
  void take_status_singly(std::uint8_t status);
  void take_data_singly(std::uint8_t data);
  void take_sysex(wire::EventPacket packet);
  void take_sysex_end(wire::EventPacket packet);

  bool must_avoid_kind(std::uint8_t status);
  void make_plain(wire::EventPacket& packet, Trait trait);
  void before_status(Trait if_sysex_is_open);
  void wind_up(std::size_t which);
  void put(wire::EventPacket packet);
  wire::EventPacket make(int cin, std::array<std::uint8_t, 3> bytes) const;
  CableState& cable() { return cables_[cable_]; }

  const Declaration* declaration_;
  TraitLog* log_;
  Layout* layout_;
  std::array<CableState, wire::kCables> cables_{};
  std::size_t cable_ = 0;
  std::size_t messages_ = 0;
};

}  // namespace sysexbench::conformance
