#include "conformance/traits/trait.hpp"

#include <array>

namespace sysexbench::conformance {
namespace {

struct TraitWords {
  std::string_view id;
  std::string_view situation;
};

constexpr auto kTraitWords = std::to_array<TraitWords>({
    {"left-over-bytes", "a transfer has bytes after its last whole packet"},
    {"bad-cable", "a packet is for a cable that it does not have"},
    {"reserved-cin", "a packet has the reserved CIN 0 or 1"},
    {"dirty-padding", "the unused bytes of a packet are not zero"},
    {"malformed", "the bytes of a packet do not fit its CIN"},
    {"undefined-real-time", "F9 or FD comes"},
    {"unfinished-message", "a message that comes byte by byte lacks data"},
    {"reset", "the bus is reset"},
    {"long-stall", "the host does not read for a long time"},
    {"stall", "the host does not read for a moment"},
    {"timeout", "a gap in a SysEx nears or passes its timeout"},
    {"overflow", "a SysEx is longer than its buffer"},
    {"restart", "a second F0 comes before the F7"},
    {"interruption", "another message comes within a SysEx"},
    {"no-start", "data or F7 comes with no F0 or status before it"},
    {"filler", "a transfer has an all-zero packet"},
    {"empty-transfer", "a transfer is empty"},
    {"real-time-in-cin-5", "real-time comes in CIN 5, as from Windows"},
    {"running-status", "bytes in CIN F use running status"},
    {"message-singly", "a message comes byte by byte in CIN F"},
    {"start-singly", "F0 comes in CIN F"},
    {"data-singly", "a SysEx data byte comes in CIN F, as from macOS"},
    {"end-singly", "F7 comes in CIN F"},
    {"interleaved-cables", "another cable has traffic in mid-message"},
    {"real-time-within", "real-time comes within a SysEx"},
    {"pause-within", "a SysEx pauses for less than its timeout"},
    {"other-cable", "a message is on another cable than the first"},
    {"repeat", "a packet or a transfer is the same as the one before"},
    {"full-transfer", "a transfer has all 64 bytes"},
    {"split", "a SysEx is split over short transfers"},
    {"shared-transfer", "several messages share a transfer"},
    {"quarter-frame", "a time code quarter frame (F1) comes"},
    {"song-select", "Song Select (F3) comes"},
    {"song-position", "Song Position (F2) comes"},
    {"tune-request", "Tune Request (F6) comes"},
    {"system-reset", "System Reset (FF) comes"},
    {"real-time", "a real-time message comes"},
    {"two-byte-message", "a program change or channel pressure comes"},
    {"channel-message", "a channel message other than Note On comes"},
    {"maker", "a SysEx has a certain maker's id"},
    {"sysex-data", "a SysEx has certain data bytes"},
    {"message-data", "a message has a certain channel or value"},
    {"burst", "transfers come in quick succession"},
    {"pause-needed", "one message follows another without a pause"},
    {"many-messages", "several messages have come before"},
    {"long-sysex", "a SysEx is long"},
    {"one-packet-sysex", "a SysEx begins and ends in one packet"},
    {"ends-in-cin-5", "a SysEx ends with F7 alone in CIN 5"},
    {"ends-in-cin-6", "a SysEx ends in CIN 6"},
    {"ends-in-cin-7", "a SysEx ends in CIN 7"},
    {"sysex", "any SysEx comes"},
    {"note", "any note comes"},
});
static_assert(kTraitWords.size() == kTraitCount);

}  // namespace

Traits Traits::between(Trait first, Trait last) {
  Traits traits;
  for (auto i = static_cast<std::size_t>(first); i <= static_cast<std::size_t>(last); ++i)
    traits.bits_.set(i);
  return traits;
}

Traits faulty_traits() {
  using enum Trait;
  return Traits::between(kLeftOverBytes, kUnfinishedMessage)
      .with({kRestart, kInterruption, kNoStart});
}

std::string_view id_of(Trait trait) { return kTraitWords[static_cast<std::size_t>(trait)].id; }

std::string_view situation_of(Trait trait) {
  return kTraitWords[static_cast<std::size_t>(trait)].situation;
}

}  // namespace sysexbench::conformance
