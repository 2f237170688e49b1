#pragma once

#include "sim/backends/sim/memory_image.hpp"
#include "sim/backends/sim/write_faults.hpp"
#include "sysex/storage/bank_stick.hpp"

namespace sysexbench {

/// I²C EEPROMs like the 24LC256: a write wraps within its page, and the chip is deaf until it is
/// done.
class EepromModel final : public sysex::I2cBus {
 public:
  /// A page's share of the 200 ms that a BankStick is reported to take for a patch.
  static constexpr Millis kPageWrite{49};

  /// `now` is read whenever the time is needed. All three must outlive the model.
  EepromModel(MemoryImage& image, WriteFaults& faults, const Duration& now,
              Duration page_write = kPageWrite)
      : image_(&image), faults_(&faults), now_(&now), page_write_(page_write) {}

  Result transfer(std::uint8_t address, Bytes out, std::span<std::uint8_t> in) override {
    using sysex::BankStick;
    const std::size_t bank = address - std::size_t{BankStick::kFirstAddress};
    if (bank >= image_->banks() || *now_ < chips_[bank].busy_until) return Result::kNoAnswer;
    std::size_t& pointer = chips_[bank].pointer;
    const std::span<std::uint8_t> cells =
        image_->bytes().subspan(bank * BankStick::kChipSize, BankStick::kChipSize);
    if (out.size() >= 2) pointer = load<std::uint16_t>(out, 0, ByteOrder::kBig) % cells.size();
    for (std::uint8_t& byte : in)
      byte = cells[std::exchange(pointer, (pointer + 1) % cells.size())];
    if (out.size() <= 2 || !in.empty()) return Result::kOk;

    const WriteFaults::Fate fate = faults_->next();
    if (fate == WriteFaults::Fate::kNot) return Result::kFault;
    const std::size_t page = pointer / BankStick::kPageSize;
    for (const std::uint8_t byte : out.subspan(2)) {
      if (fate == WriteFaults::Fate::kDone || (faults_->some_bits() & 1U) != 0)
        cells[pointer] = byte;
      pointer = page * BankStick::kPageSize + (pointer + 1) % BankStick::kPageSize;
    }
    ++image_->wear[bank * BankStick::kChipSize / BankStick::kPageSize + page];
    chips_[bank].busy_until = *now_ + page_write_;
    return Result::kOk;
  }

 private:
  struct Chip {
    std::size_t pointer = 0;
    Duration busy_until{};
  };

  MemoryImage* image_;
  WriteFaults* faults_;
  const Duration* now_;
  Duration page_write_;
  std::array<Chip, sysex::BankStick::kBanks> chips_{};
};

}  // namespace sysexbench
