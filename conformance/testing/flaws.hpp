// Test support: the ways in which an EchoDevice can be wrong, and the ways in which it may differ.
#pragma once

#include "sim/target/declaration.hpp"

namespace sysexbench::testing {

enum class Flaw : std::uint8_t {
  kNone,

  // Faults that have shipped.
  kOnePacketMessageLost,
  kWrongEndingForSomeLengths,
  kF7InCin4ThenSecondEnd,
  kEndWithoutF7ThenLoneF7,
  kContinuationsDropped,
  kJunkInUnusedBytes,
  kCableNumberLost,
  kCablesShareState,
  kSingleByteDataDropped,
  kClockBreaksSysex,
  kClockInCin5BreaksSysex,
  kTuneRequestTakenForSysex,
  kPaddingLosesMessageBefore,
  kZeroDataTakenForPadding,
  kSecondF0Appended,
  kSecondF0KeptInside,
  kDeafAfterStrayF0,
  kWaitsForEver,
  kCutMessageShownAsWhole,
  kOverwritesUnreadInput,
  kHolesInLongOutput,
  kEncoderStuckInSysex,
  kFreezesUntilPortOpens,
  kAssumesMessagePerTransfer,
  kEmptyTransferKillsInput,
  kBufferChangesInFlight,
  kNoteInsideOutgoingSysex,

  // Subtler ones.
  kTimerMissesItsWrap,
  kClockRefreshesTimer,
  kEvery256thSysexLost,
  kRestartOnHighCableLeaksRoom,
  kRepeatedTransferTakenForRetry,
  kSystemResetClearsOtherCables,
  kEndAfterClockInLastSlotLost,
  kRunningStatusSurvivesReset,
  kFullMessageSpoilsNextCable,
  kMakerZeroNeedsFourBytes,
};

/// The fuzzer finds each flaw within this many cases, which a Python adapter gets through in 3 s.
inline constexpr std::uint64_t kFuzzBudget = 1000;

/// What the standards leave to a stack.
struct Choices {
  enum class Interrupted : std::uint8_t { kDropped, kClosed, kGoesOn };

  Declaration declaration{.cables = 4, .max_sysex = 256, .timeout = Millis{1000}};
  Interrupted interrupted = Interrupted::kDropped;
  std::size_t packets_per_transfer = 16;
  std::size_t transfers_per_milli = SIZE_MAX;  ///< fewer, and it reads its input on ticks only
  bool drops_short_transfers = false;
  bool ignores_undefined_real_time = false;
  bool checks_timeout_on_ticks_only = false;
  bool sends_active_sensing = false;
  bool echoes_release_as_note_off = false;
  bool takes_any_cable_for_the_first = false;
  bool forwards_packets = false;
  ByteVector announcement{};  ///< a SysEx of its own, after every third message
  ByteVector identity{};  ///< if not empty, it echoes nothing and answers an identity request so
  Millis least_pause{};   ///< a message that comes sooner after another is lost
  bool gives_up_output = false;  ///< when it has been left unread for half a second
};

}  // namespace sysexbench::testing
