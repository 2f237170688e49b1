#include "sysex/storage/bank_stick.hpp"

#include <array>

namespace sysex {
namespace {

constexpr std::size_t kAddressSize = 2;

bool exists(PatchId id, std::size_t size) {
  return id.bank < BankStick::kBanks && id.patch < kPatchesPerBank &&
         (id.patch + 1U) * size <= BankStick::kChipSize;
}

std::uint8_t chip_for(std::uint8_t bank) { return BankStick::kFirstAddress | bank; }
std::uint8_t inverted(std::uint8_t byte) { return static_cast<std::uint8_t>(~byte); }

template <std::size_t kSize>
std::array<std::uint8_t, kSize> beginning_with(std::size_t address) {
  return {static_cast<std::uint8_t>(address >> 8U), static_cast<std::uint8_t>(address)};
}

}  // namespace

StorageResult BankStick::read(PatchId id, std::span<std::uint8_t> patch, Ticks /*now*/) {
  if (!exists(id, patch.size())) return StorageResult::kNoSuchPatch;
  return load(id.bank, id.patch * patch.size(), patch);
}

StorageResult BankStick::load(std::uint8_t bank, std::size_t address,
                              std::span<std::uint8_t> into) {
  const I2cBus::Result result =
      bus_->transfer(chip_for(bank), beginning_with<kAddressSize>(address), into);
  if (result == I2cBus::Result::kNoAnswer) return StorageResult::kNoSuchPatch;
  if (result == I2cBus::Result::kFault) return StorageResult::kFailed;
  std::transform(into.begin(), into.end(), into.begin(), inverted);
  return StorageResult::kOk;
}

StorageResult BankStick::write(PatchId id, Bytes patch, Ticks now) {
  if (!exists(id, patch.size())) return StorageResult::kNoSuchPatch;
  StorageResult result = StorageResult::kOk;
  while (result == StorageResult::kOk && written_ < patch.size()) {
    const std::size_t address = id.patch * patch.size() + written_;
    const std::size_t size = std::min(patch.size() - written_, kPageSize - address % kPageSize);
    result = write_page(id.bank, address, patch.subspan(written_, size), now);
    if (result == StorageResult::kBusy) return result;
    page_written_at_.reset();
    written_ += size;
  }
  written_ = 0;
  return result;
}

// The same comparison spares an unchanged page, and checks one that has just been written.
StorageResult BankStick::write_page(std::uint8_t bank, std::size_t address, Bytes bytes,
                                    Ticks now) {
  std::array<std::uint8_t, kPageSize> stored{};
  const StorageResult loaded = load(bank, address, std::span(stored).first(bytes.size()));
  if (loaded == StorageResult::kNoSuchPatch && page_written_at_) {  // it is deaf while it writes
    return now - *page_written_at_ > kLongestPageWrite ? StorageResult::kFailed
                                                       : StorageResult::kBusy;
  }
  if (loaded != StorageResult::kOk) return loaded;
  const Change change = change_between(stored, bytes);
  if (change.size == 0) return StorageResult::kOk;
  if (page_written_at_) return StorageResult::kFailed;

  auto command = beginning_with<kAddressSize + kPageSize>(address + change.offset);
  const Bytes changed = bytes.subspan(change.offset, change.size);
  std::transform(changed.begin(), changed.end(), command.begin() + kAddressSize, inverted);
  if (bus_->transfer(chip_for(bank), Bytes(command).first(kAddressSize + change.size), {}) !=
      I2cBus::Result::kOk) {
    return StorageResult::kFailed;
  }
  page_written_at_ = now;
  return StorageResult::kBusy;
}

}  // namespace sysex
