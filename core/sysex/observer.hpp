// Public. The state machines as an onlooker sees them.
#pragma once

#include <cstddef>
#include <cstdint>

#include "sysex/finding.hpp"
#include "sysex/midi.hpp"
#include "sysex/packet.hpp"

namespace sysex {

enum class RxState : std::uint8_t {
  kIdle,
  kAccumulating,
  kComplete,  ///< being handed over
  kError,     ///< discarding the rest of a dropped message
};

enum class TxState : std::uint8_t { kIdle, kValidate, kBuild, kTransmit, kDrop };

/// The default observer, which compiles to nothing. Derive from it and hide what you want to see.
/// Calls come from whichever context runs the engine, the USB interrupt included.
struct NoObserver {
  /// A packet is about to be examined. Runs of plain SysEx data are not announced.
  void on_packet(Packet /*packet*/) {}
  /// MIDI byte `index` of a CIN 4 to 7 packet is about to be examined.
  void on_byte(std::size_t /*index*/) {}
  /// Comes before the transition it causes. `dropped` is the buffered part of the SysEx that it
  /// costs, if it costs one, and is valid during the call.
  void on_finding(Cable /*cable*/, Finding /*finding*/, Bytes /*dropped*/) {}
  void on_transition(Cable /*cable*/, RxState /*from*/, RxState /*to*/) {}
  void on_transmit_state(TxState /*state*/) {}
};

}  // namespace sysex
