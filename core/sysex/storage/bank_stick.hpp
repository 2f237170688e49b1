// Public. Patches on BankSticks: up to eight 32 KiB I²C EEPROMs, one for each bank.
#pragma once

#include "sysex/storage/patch_storage.hpp"

namespace sysex {

class I2cBus {
 public:
  enum class Result : std::uint8_t { kOk, kNoAnswer, kFault };

  /// Sends `out` to the chip with this 7-bit address. Then, if `in` is not empty, reads it after a
  /// repeated start.
  virtual Result transfer(std::uint8_t address, Bytes out, std::span<std::uint8_t> in) = 0;

 protected:
  ~I2cBus() = default;
};

/// Layout 1: patch n lies at n × its size, each byte inverted, so that a new chip reads as zeros.
/// The patches fill the chip, which leaves no room for a journal: a power cut in mid-write can
/// leave that one patch part old and part new.
class BankStick final : public PatchStorage {
 public:
  static constexpr std::uint8_t kFirstAddress = 0x50;
  static constexpr std::size_t kBanks = 8;
  static constexpr std::size_t kChipSize = 32 * 1024;
  static constexpr std::size_t kPageSize = 64;
  static constexpr Ticks kLongestPageWrite = 100;

  explicit BankStick(I2cBus& bus) : bus_(&bus) {}

  StorageResult read(PatchId id, std::span<std::uint8_t> patch, Ticks now) override;
  StorageResult write(PatchId id, Bytes patch, Ticks now) override;

 private:
  StorageResult load(std::uint8_t bank, std::size_t address, std::span<std::uint8_t> into);
  StorageResult write_page(std::uint8_t bank, std::size_t address, Bytes bytes, Ticks now);

  I2cBus* bus_;
  std::size_t written_ = 0;
  std::optional<Ticks> page_written_at_;
};

}  // namespace sysex
