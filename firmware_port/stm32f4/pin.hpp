#pragma once

#include "stm32f4/registers.hpp"

namespace stm32 {

struct Pin {
  enum class Pull : std::uint8_t { kNone, kUp, kDown };

  char port;  ///< 'A', 'B', …
  unsigned number;

  void make_input(Pull pull) const {
    rcc::enable(rcc::kAhb1Enable, bit(port_index()));
    set_field(kPulls, 2, static_cast<std::uint32_t>(pull));
    set_field(kModes, 2, 0);
  }

  void make_alternate(std::uint32_t function, bool is_open_drain = false) const {
    constexpr std::uint32_t kAlternate = 2;
    constexpr std::uint32_t kFastest = 3;
    make_input(is_open_drain ? Pull::kUp : Pull::kNone);
    set_field(kOpenDrains, 1, is_open_drain ? 1 : 0);
    set_field(kSpeeds, 2, is_open_drain ? 0 : kFastest);
    set_field(kFunctions, 4, function);
    set_field(kModes, 2, kAlternate);
  }

  void make_output() const {
    make_input(Pull::kNone);
    set_field(kModes, 2, kOutput);
  }

  /// It starts let go.
  void make_open_drain_output() const {
    make_input(Pull::kUp);
    set_level(true);
    set_field(kOpenDrains, 1, 1);
    set_field(kModes, 2, kOutput);
  }

  void set_level(bool is_high) const {
    at(kSetAndReset).write(bit(is_high ? number : number + 16));
  }
  bool is_high() const { return at(kLevels).has(bit(number)); }

 private:
  static constexpr std::uint32_t kOutput = 1;

  enum Offset : unsigned {
    kModes = 0x00,
    kOpenDrains = 0x04,
    kSpeeds = 0x08,
    kPulls = 0x0C,
    kLevels = 0x10,
    kSetAndReset = 0x18,
    kFunctions = 0x20
  };

  unsigned port_index() const { return static_cast<unsigned>(port - 'A'); }
  Register at(unsigned offset) const {
    return Register(0x40020000 + 0x400 * port_index() + offset);
  }

  void set_field(Offset offset, unsigned width, std::uint32_t value) const {
    const unsigned place = number * width;
    at(offset + place / 32 * 4).change((bit(width) - 1) << place % 32, value << place % 32);
  }
};

}  // namespace stm32
