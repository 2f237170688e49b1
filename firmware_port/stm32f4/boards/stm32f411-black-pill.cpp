#include "stm32f4/board.hpp"

constexpr stm32::Board stm32::kBoard{
    .name = "STM32F411 Black Pill",
    .flash_bytes = 512 * 1024,
    .ram_bytes = 128 * 1024,
    .crystal_megahertz = 25,
    .pll_megahertz = 192,
    .core_megahertz = 96,
    .button = {'A', 0},
    .is_button_active_high = false,
    .i2c1_clock = {'B', 6},
    .i2c1_data = {'B', 7},
};
