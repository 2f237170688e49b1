// All that differs between boards. Each has a file in boards/ that defines kBoard.
#pragma once

#include <string_view>

#include "stm32f4/pin.hpp"

namespace stm32 {

struct Board {
  std::string_view name;
  std::uint32_t flash_bytes;  ///< 512 KiB at least, as patches are kept in sectors 6 and 7
  std::uint32_t ram_bytes;

  /// The PLL runs at `pll_megahertz`, which has to be a multiple of the 48 MHz that USB needs.
  std::uint32_t crystal_megahertz;
  std::uint32_t pll_megahertz;
  std::uint32_t core_megahertz;

  Pin button;
  bool is_button_active_high;
  Pin i2c1_clock;
  Pin i2c1_data;

  constexpr std::uint32_t apb1_megahertz() const {
    return core_megahertz / (core_megahertz > 100 ? 4 : 2);
  }
};

extern const Board kBoard;

}  // namespace stm32
