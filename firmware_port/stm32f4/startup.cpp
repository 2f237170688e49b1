// The vector table, and what runs before the firmware does.
#include <algorithm>
#include <array>

#include "stm32f4/otg_device.hpp"
#include "stm32f4/registers.hpp"
#include "stm32f4/reset_state.hpp"
#include "stm32f4/system.hpp"

using Routine = void (*)();

// From image.ld.
extern "C" {
extern std::uint32_t stack_top[], data_image[], data_begin[], data_end[], bss_begin[], bss_end[];
extern Routine constructors_begin[], constructors_end[];
[[noreturn]] void on_reset();
}

namespace {

[[noreturn]] void on_unexpected_exception() {
  for (;;) __asm__ volatile("");
}

constexpr std::size_t kFirstIrq = 16;
constexpr std::size_t kSysTickException = 15;

struct VectorTable {
  const void* stack;
  std::array<Routine, kFirstIrq + stm32::usb::kIrq> handlers;  // from exception 1 on
};

[[gnu::used, gnu::section(".vectors")]] constexpr VectorTable kVectors = [] {
  VectorTable table{stack_top, {}};
  table.handlers.fill(on_unexpected_exception);
  table.handlers.front() = on_reset;
  table.handlers[kSysTickException - 1] = stm32::on_systick;
  table.handlers.back() = stm32::usb::on_interrupt;
  return table;
}();

}  // namespace

void on_reset() {
  stm32::restore_reset_state();
  std::copy(data_image, data_image + (data_end - data_begin), data_begin);
  std::fill(bss_begin, bss_end, 0);
  // A bootloader may have left its own table in place.
  stm32::cortex::kVectorTable.write(
      static_cast<std::uint32_t>(reinterpret_cast<std::uintptr_t>(&kVectors)));
  std::for_each(constructors_begin, constructors_end, [](Routine construct) { construct(); });
  stm32::start_clocks();
  stm32::run_firmware();
}
