// The STM32F4DISCOVERY. Its green LED is the lamp, and is lit from half the level up.
#include "board.h"
#include "stm32f4/otg_device.hpp"
#include "stm32f4/pin.hpp"
#include "stm32f4/system.hpp"

namespace {

constexpr stm32::Pin kGreenLed{'D', 12};

}  // namespace

extern "C" int main();

void stm32::run_firmware() {
  for (;;) main();
}

void board_start() {
  kGreenLed.make_output();
  stm32::usb::start("sysexbench lamp", "1");
}

void board_set_lamp(uint8_t level) { kGreenLed.set_level(level >= 64); }
