// The registers that the image uses, from the reference manual RM0090.
#pragma once

#include <cstdint>

namespace stm32 {

constexpr std::uint32_t bit(unsigned number) { return std::uint32_t{1} << number; }

class Register {
 public:
  constexpr explicit Register(std::uintptr_t address) : address_(address) {}

  std::uint32_t read() const { return *cell(); }
  void write(std::uint32_t value) const { *cell() = value; }
  void set(std::uint32_t bits) const { write(read() | bits); }
  void clear(std::uint32_t bits) const { write(read() & ~bits); }
  void change(std::uint32_t mask, std::uint32_t bits) const { write((read() & ~mask) | bits); }
  bool has(std::uint32_t bits) const { return (read() & bits) != 0; }

  /// Returns false if the bits do not come to this within some milliseconds.
  bool await(std::uint32_t mask, std::uint32_t bits) const {
    for (int tries = 100'000; tries != 0; --tries) {
      if ((read() & mask) == bits) return true;
    }
    return false;
  }

 private:
  volatile std::uint32_t* cell() const {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    return reinterpret_cast<volatile std::uint32_t*>(address_);
  }

  std::uintptr_t address_;
};

namespace cortex {
inline constexpr Register kSysTickControl{0xE000E010};
inline constexpr Register kSysTickReload{0xE000E014};
inline constexpr Register kSysTickValue{0xE000E018};
constexpr Register interrupt_enable(unsigned irq) { return Register(0xE000E100 + irq / 32 * 4); }
constexpr Register interrupt_disable(unsigned irq) { return Register(0xE000E180 + irq / 32 * 4); }
constexpr Register interrupt_unpend(unsigned irq) { return Register(0xE000E280 + irq / 32 * 4); }
inline constexpr Register kInterruptState{0xE000ED04};
inline constexpr Register kVectorTable{0xE000ED08};
}  // namespace cortex

namespace chip {
inline constexpr Register kIdCode{0xE0042000};
constexpr Register unique_id(unsigned word) { return Register(0x1FFF7A10 + 4 * word); }
}  // namespace chip

namespace rcc {
inline constexpr Register kControl{0x40023800};
inline constexpr Register kPll{0x40023804};
inline constexpr Register kConfiguration{0x40023808};
inline constexpr Register kAhb1Reset{0x40023810};
inline constexpr Register kAhb2Reset{0x40023814};
inline constexpr Register kApb1Reset{0x40023820};
inline constexpr Register kApb2Reset{0x40023824};
inline constexpr Register kAhb1Enable{0x40023830};
inline constexpr Register kAhb2Enable{0x40023834};
inline constexpr Register kApb1Enable{0x40023840};

inline constexpr std::uint32_t kOtgFs = bit(7);
inline constexpr std::uint32_t kI2c1 = bit(21);
inline constexpr std::uint32_t kPower = bit(28);

/// The read gives the clock the two cycles that it needs to arrive.
inline void enable(Register bus, std::uint32_t peripheral) {
  bus.set(peripheral);
  bus.read();
}
}  // namespace rcc

namespace flash {
inline constexpr Register kAccess{0x40023C00};
inline constexpr Register kKey{0x40023C04};
inline constexpr Register kStatus{0x40023C0C};
inline constexpr Register kControl{0x40023C10};

inline constexpr std::uint32_t kPrefetchAndCaches = bit(8) | bit(9) | bit(10);
inline constexpr std::uint32_t kDataCache = bit(10);
inline constexpr std::uint32_t kResetDataCache = bit(12);
inline constexpr std::uint32_t kLock = bit(31);
}  // namespace flash

}  // namespace stm32
