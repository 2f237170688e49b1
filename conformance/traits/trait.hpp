// What sets one input apart from the plainest: a whole message alone in its transfer.
#pragma once

#include <bitset>
#include <cstdint>
#include <initializer_list>
#include <string_view>

namespace sysexbench::conformance {

/// The rarest first. Where a failure needs several, it is named for the first.
enum class Trait : std::uint8_t {
  // No correct host sends these.
  kLeftOverBytes,
  kBadCable,
  kReservedCin,
  kDirtyPadding,
  kMalformed,
  kUndefinedRealTime,
  kUnfinishedMessage,
  // What the host does around the messages.
  kReset,
  kLongStall,
  kStall,
  kTimeout,
  kOverflow,
  // Nor these, but they are what a cancelled dump leaves.
  kRestart,
  kInterruption,
  kNoStart,
  // Other ways to pack the same messages.
  kFiller,
  kEmptyTransfer,
  kRealTimeInCin5,
  kRunningStatus,
  kMessageSingly,
  kStartSingly,
  kDataSingly,
  kEndSingly,
  kInterleavedCables,
  kRealTimeWithin,
  kPauseWithin,
  kOtherCable,
  kRepeat,
  kFullTransfer,
  kSplit,
  kSharedTransfer,
  // What the messages are.
  kQuarterFrame,
  kSongSelect,
  kSongPosition,
  kTuneRequest,
  kSystemReset,
  kRealTime,
  kTwoByteMessage,
  kOtherChannelMessage,
  kMaker,
  kSysexData,
  kMessageData,
  // Nearly every input has some of these, so they are looked at last.
  kBurst,
  kBackToBack,
  kManyMessages,
  kLongSysex,
  kOnePacketSysex,
  kEndsInCin5,
  kEndsInCin6,
  kEndsInCin7,
  kSysex,
  kNote,
};

inline constexpr std::size_t kTraitCount = static_cast<std::size_t>(Trait::kNote) + 1;

class Traits {
 public:
  Traits() = default;
  Traits(std::initializer_list<Trait> traits) {
    for (const Trait trait : traits) add(trait);
  }
  /// Both ends included.
  static Traits between(Trait first, Trait last);

  bool has(Trait trait) const { return bits_[static_cast<std::size_t>(trait)]; }
  void add(Trait trait) { bits_.set(static_cast<std::size_t>(trait)); }
  std::size_t count() const { return bits_.count(); }
  bool has_any_of(const Traits& others) const { return (bits_ & others.bits_).any(); }
  Traits without(const Traits& others) const { return Traits(bits_ & ~others.bits_); }
  Traits with(const Traits& others) const { return Traits(bits_ | others.bits_); }

  template <typename Visit>
  void for_each(Visit visit) const {
    for (std::size_t i = 0; i < kTraitCount; ++i) {
      if (bits_[i]) visit(static_cast<Trait>(i));
    }
  }

 private:
  explicit Traits(std::bitset<kTraitCount> bits) : bits_(bits) {}
  std::bitset<kTraitCount> bits_;
};

/// Those that no correct host's traffic has.
Traits faulty_traits();

/// "restart". It stays the same in later releases.
std::string_view id_of(Trait trait);
/// What follows "When": "a second F0 comes before the F7".
std::string_view situation_of(Trait trait);

}  // namespace sysexbench::conformance
