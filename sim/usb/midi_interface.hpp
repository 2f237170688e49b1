// What a host makes of a USB-MIDI device's configuration descriptor.
#pragma once

#include <string>

#include "sim/base/bytes.hpp"

namespace sysexbench {

struct MidiEndpoint {
  std::uint8_t address = 0;  ///< 0 if there is none
  bool is_interrupt = false;
  std::size_t packet_size = 0;
  std::size_t cables = 0;
};

struct MidiInterface {
  std::uint8_t configuration = 0;
  std::uint8_t number = 0;
  MidiEndpoint out;
  MidiEndpoint in;
  std::vector<std::string> flaws;  ///< departures from USB-MIDI 1.0 that a host may or may not bear
};

/// The first MIDI streaming interface. Throws Error if there is none with both endpoints.
MidiInterface find_midi_interface(Bytes configuration);

}  // namespace sysexbench
