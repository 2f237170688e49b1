#pragma once

#include "sim/emu/machine.hpp"
#include "sim/usb/midi_interface.hpp"
#include "sysex/usb_control.hpp"

namespace sysexbench::emu {

/// The host at the other end of a machine's USB cable. What the device does wrong is a
/// TargetFailure.
class UsbHost {
 public:
  explicit UsbHost(Machine& machine) : machine_(&machine) {}

  /// Waits for the device, resets the bus, reads the descriptors and sets the configuration.
  void enumerate();

  /// A request without data from the host. Nothing for a stall.
  std::optional<ByteVector> control(const sysex::usb::Setup& setup);

  /// One transaction on a MIDI endpoint. The firmware has not run since.
  Handshake out(Bytes packet);
  Handshake in(ByteVector& packet);

  const MidiInterface& interface() const { return interface_; }

 private:
  void await_attachment();
  void reset_bus();
  ByteVector require(const sysex::usb::Setup& setup, std::string_view what);
  ByteVector read_descriptor(std::uint8_t type, std::uint8_t index, std::uint16_t length);
  bool persist(std::string_view stage, const std::function<Handshake(OtgFs&)>& transaction);

  Machine* machine_;
  std::uint8_t address_ = 0;
  std::size_t control_packet_size_ = 64;
  MidiInterface interface_;
  bool out_toggle_ = false;
  bool in_toggle_ = false;
};

}  // namespace sysexbench::emu
