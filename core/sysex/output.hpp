// Public. The way to the host, for code that should not depend on a particular Engine type.
#pragma once

#include "sysex/midi.hpp"
#include "sysex/outgoing.hpp"
#include "sysex/tx_cable.hpp"

namespace sysex {

class Output {
 public:
  /// Never blocks. Accepts all of it or none.
  virtual SendResult send(Cable cable, const Outgoing& outgoing) = 0;

  /// How far the cable's latest borrowed SysEx has got.
  virtual StreamStatus stream(Cable cable) = 0;

  /// Abandons that SysEx, with no F7. Its bytes are free at once.
  virtual void abort(Cable cable) = 0;

  virtual Ticks now_ms() = 0;

 protected:
  ~Output() = default;
};

}  // namespace sysex
