// A USB-MIDI device opened through libusb, and taken from the kernel's driver for that long.
#pragma once

#include <optional>

#include "sim/backends/usb/usb_selector.hpp"
#include "sim/base/transfer.hpp"
#include "sim/usb/midi_interface.hpp"

struct libusb_context;
struct libusb_device;
struct libusb_device_handle;

namespace sysexbench {

class UsbHandle {
 public:
  /// Throws Error, with the remedy.
  explicit UsbHandle(const UsbSelector& selector);
  ~UsbHandle() { close(); }
  UsbHandle(const UsbHandle&) = delete;
  UsbHandle& operator=(const UsbHandle&) = delete;

  /// No transfer may be under way. They return false if the device is gone.
  bool reconfigure() const;
  bool reset_bus() const;

  libusb_context* context = nullptr;
  libusb_device_handle* handle = nullptr;
  MidiInterface interface;

 private:
  void open(const UsbSelector& selector);
  ByteVector read_configuration() const;
  void close() noexcept;

  std::vector<int> detached_;
};

}  // namespace sysexbench
