#pragma once

#include "stm32f4/registers.hpp"
#include "sysex/storage/flash.hpp"

namespace stm32 {

/// Sectors 6 and 7, of 128 KiB each. The processor stands still while they are written, for a
/// second or two during an erase; USB answers NAK meanwhile, and loses nothing.
class InternalFlash final : public sysex::Flash {
 public:
  std::span<const volatile std::uint32_t> sector(std::size_t index) const override {
    return {words_of(index), kWords};
  }

  void program(std::size_t sector, std::size_t word, std::uint32_t value) override {
    begin(kProgram);
    words_of(sector)[word] = value;
    finish();
  }

  void erase(std::size_t sector) override {
    begin(kErase | static_cast<std::uint32_t>(kFirstSector + sector) << 3U);
    flash::kControl.set(kStart);
    finish();
  }

  bool is_busy() override { return false; }

 private:
  static constexpr std::size_t kFirstSector = 6;
  static constexpr std::size_t kWords = 128 * 1024 / 4;
  static constexpr std::uint32_t kProgram = bit(0);
  static constexpr std::uint32_t kErase = bit(1);
  static constexpr std::uint32_t kWordWide = 2U << 8U;
  static constexpr std::uint32_t kStart = bit(16);

  static volatile std::uint32_t* words_of(std::size_t sector) {
    return reinterpret_cast<volatile std::uint32_t*>(0x08040000) + sector * kWords;
  }

  static void begin(std::uint32_t operation) {
    constexpr std::uint32_t kErrors = 0xF2;
    // A bootloader or a debugger may have unlocked it, and the keys are then a bus fault.
    if (flash::kControl.has(flash::kLock)) {
      flash::kKey.write(0x45670123);
      flash::kKey.write(0xCDEF89AB);
    }
    flash::kStatus.write(kErrors);
    flash::kControl.write(kWordWide | operation);
  }

  // The data cache may still hold what was there before.
  static void finish() {
    constexpr std::uint32_t kBusy = bit(16);
    __asm__ volatile("dsb" ::: "memory");
    while (flash::kStatus.has(kBusy)) {
    }
    flash::kControl.write(flash::kLock);
    flash::kAccess.clear(flash::kDataCache);
    flash::kAccess.set(flash::kResetDataCache);
    flash::kAccess.change(flash::kResetDataCache, flash::kDataCache);
  }
};

}  // namespace stm32
