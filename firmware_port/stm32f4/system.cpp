#include "stm32f4/system.hpp"

#include <atomic>

#include "stm32f4/board.hpp"
#include "sysex/sysex_port.h"

namespace stm32 {
namespace {

std::atomic<std::uint32_t> milliseconds;
std::atomic<bool> has_been_interrupted;

void start_pll() {
  constexpr std::uint32_t kCrystalOn = bit(16);
  constexpr std::uint32_t kCrystalReady = bit(17);
  constexpr std::uint32_t kPllOn = bit(24);
  constexpr std::uint32_t kPllReady = bit(25);
  constexpr std::uint32_t kFromCrystal = bit(22);
  constexpr std::uint32_t kPllFields = 0x0F437FFF;

  // The F411 needs its highest core voltage above 84 MHz. On the F407 it is the default.
  constexpr Register kPowerControl{0x40007000};
  rcc::enable(rcc::kApb1Enable, rcc::kPower);
  kPowerControl.set(kBoard.core_megahertz <= 100 ? bit(14) | bit(15) : bit(14));

  // Without these clocks there is no USB, and so nothing else to do.
  rcc::kControl.set(kCrystalOn);
  while (!rcc::kControl.has(kCrystalReady)) {
  }
  const std::uint32_t core_divider = kBoard.pll_megahertz / kBoard.core_megahertz;
  rcc::kPll.change(kPllFields, kBoard.crystal_megahertz | kBoard.pll_megahertz << 6U |
                                   (core_divider / 2 - 1) << 16U | kFromCrystal |
                                   kBoard.pll_megahertz / 48 << 24U);
  rcc::kControl.set(kPllOn);
  while (!rcc::kControl.has(kPllReady)) {
  }
}

}  // namespace

void start_clocks() {
  constexpr std::uint32_t kMegahertzPerWaitState = 30;
  constexpr std::uint32_t kHalf = 4;
  constexpr std::uint32_t kQuarter = 5;
  constexpr std::uint32_t kPll = 2;
  constexpr std::uint32_t kSysTickFromCore = bit(0) | bit(1) | bit(2);

  start_pll();
  flash::kAccess.write(flash::kPrefetchAndCaches |
                       (kBoard.core_megahertz - 1) / kMegahertzPerWaitState);
  flash::kAccess.read();
  const std::uint32_t apb1 =
      kBoard.core_megahertz == 4 * kBoard.apb1_megahertz() ? kQuarter : kHalf;
  rcc::kConfiguration.write(apb1 << 10U | kHalf << 13U);
  rcc::kConfiguration.set(kPll);
  rcc::kConfiguration.await(3U << 2U, kPll << 2U);

  cortex::kSysTickReload.write(kBoard.core_megahertz * 1000 - 1);
  cortex::kSysTickValue.write(0);
  cortex::kSysTickControl.write(kSysTickFromCore);
}

void on_systick() {
  milliseconds.store(sysex_port_now_ms() + 1, std::memory_order_relaxed);
  note_interrupt();
}

void note_interrupt() { has_been_interrupted.store(true, std::memory_order_relaxed); }

// Under the lock, an interrupt between the test and the sleep still ends the sleep.
void sleep_until_interrupt() {
  const std::uint32_t token = sysex_port_lock();
  if (!has_been_interrupted.load(std::memory_order_relaxed)) __asm__ volatile("dsb\n wfi");
  sysex_port_unlock(token);
  has_been_interrupted.store(false, std::memory_order_relaxed);
}

}  // namespace stm32

uint32_t sysex_port_now_ms() { return stm32::milliseconds.load(std::memory_order_relaxed); }

void sysex_port_wait_us(uint32_t microseconds) {
  using stm32::cortex::kSysTickValue;
  const std::uint32_t period = stm32::kBoard.core_megahertz * 1000;
  const std::uint64_t cycles = std::uint64_t{microseconds} * stm32::kBoard.core_megahertz;
  std::uint32_t before = kSysTickValue.read();
  for (std::uint64_t passed = 0; passed < cycles;) {
    const std::uint32_t now = kSysTickValue.read();
    passed += now <= before ? before - now : before + period - now;
    before = now;
  }
}

uint32_t sysex_port_lock() {
  std::uint32_t mask = 0;
  __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(mask) : : "memory");
  return mask;
}

void sysex_port_unlock(uint32_t token) {
  __asm__ volatile("msr primask, %0" : : "r"(token) : "memory");
}
