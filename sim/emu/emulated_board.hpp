#pragma once

#include "sim/backends/sim/device_memory.hpp"
#include "sim/backends/sim/eeprom_model.hpp"
#include "sim/emu/usb_host.hpp"
#include "sim/target/device.hpp"

namespace sysexbench::emu {

struct BoardOptions {
  /// BankSticks on I2C1; or flash, the default, of which a storage file keeps sectors 6 and 7.
  MemoryOptions memory{};
  std::uint64_t crystal_hertz = 0;
};

/// An image on a chip, plugged into a host. It is switched on by the first reset().
class EmulatedBoard final : public Device {
 public:
  /// Throws Error if the image or the storage file cannot be used.
  explicit EmulatedBoard(ElfImage image, const BoardOptions& options = {});

  bool out(Bytes packet) override;
  std::optional<Bytes> in() override;
  void tick(Duration duration) override;
  void reset() override;

  Machine& machine() { return machine_; }
  sysex::I2cBus& bank_sticks() { return chips_; }
  UsbHost& host() { return host_; }

 private:
  bool is_accepted(Handshake handshake, std::string_view endpoint);
  std::span<std::uint8_t> kept_sectors();
  void save();

  ElfImage image_;
  Duration now_{};
  DeviceMemory memory_;
  EepromModel chips_;
  Machine machine_;
  UsbHost host_{machine_};
  ByteVector received_;
  std::size_t sent_of_packet_ = 0;
  std::optional<Duration> refused_since_;
  std::uint64_t saved_changes_ = 0;
  std::vector<std::uint32_t> wear_at_start_;
};

}  // namespace sysexbench::emu
