// A bootloader jumps to the image without a reset, as ST's does for dfu-util's `:leave`.
#pragma once

#include <initializer_list>

#include "stm32f4/registers.hpp"

namespace stm32 {

inline void silence_interrupts() {
  constexpr unsigned kIrqs = 96;
  constexpr std::uint32_t kUnpendSysTickAndPendSv = bit(25) | bit(27);
  cortex::kSysTickControl.write(0);
  cortex::kInterruptState.write(kUnpendSysTickAndPendSv);
  for (unsigned irq = 0; irq < kIrqs; irq += 32) {
    cortex::interrupt_disable(irq).write(UINT32_MAX);
    cortex::interrupt_unpend(irq).write(UINT32_MAX);
  }
}

/// The PLL takes no settings while it runs, and does not stop while the core runs on it.
inline void return_to_internal_clock() {
  constexpr std::uint32_t kInternalOn = bit(0);
  constexpr std::uint32_t kInternalReady = bit(1);
  constexpr std::uint32_t kPllOn = bit(24);
  constexpr std::uint32_t kPllReady = bit(25);
  constexpr std::uint32_t kSourceChosen = 3;
  constexpr std::uint32_t kSourceInUse = 3U << 2U;
  rcc::kControl.set(kInternalOn);
  rcc::kControl.await(kInternalReady, kInternalReady);
  rcc::kConfiguration.clear(kSourceChosen);
  rcc::kConfiguration.await(kSourceInUse, 0);
  rcc::kControl.clear(kPllOn);
  rcc::kControl.await(kPllReady, 0);
}

/// This also takes USB off the bus, so that the host forgets the bootloader and enumerates anew.
inline void reset_peripherals() {
  for (const Register bus : {rcc::kAhb1Reset, rcc::kAhb2Reset, rcc::kApb1Reset, rcc::kApb2Reset}) {
    bus.write(UINT32_MAX);
    bus.write(0);
  }
}

/// Makes all that the image relies on as a reset leaves it. It uses no static data.
inline void restore_reset_state() {
  __asm__ volatile("cpsid i" ::: "memory");
  return_to_internal_clock();
  reset_peripherals();
  flash::kControl.write(flash::kLock);
  silence_interrupts();
  __asm__ volatile("dsb\n cpsie i" ::: "memory");
}

}  // namespace stm32
