#include "stm32f4/board.hpp"

constexpr stm32::Board stm32::kBoard{
    .name = "STM32F4DISCOVERY",
    .flash_bytes = 1024 * 1024,
    .ram_bytes = 128 * 1024,
    .crystal_megahertz = 8,
    .pll_megahertz = 336,
    .core_megahertz = 168,
    .button = {'A', 0},
    .is_button_active_high = true,
    .i2c1_clock = {'B', 6},
    .i2c1_data = {'B', 9},
};
