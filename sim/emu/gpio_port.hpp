#pragma once

#include "sim/emu/peripheral.hpp"

namespace sysexbench::emu {

/// An input reads as its pull resistor says, or the opposite while its button is pressed.
class GpioPort final : public Peripheral {
 public:
  GpioPort()
      : Peripheral({{kModes, 0},
                    {kOpenDrains, 0},
                    {0x08, 0},
                    {kPulls, 0},
                    {kOutputs, 0},
                    {kSetAndReset, 0},
                    {kFunctions, 0},
                    {kFunctions + 4, 0}}) {}

  std::uint32_t read(std::uint32_t offset) override {
    if (offset != kLevels) return cell(offset);
    std::uint32_t levels = 0;
    for (unsigned pin = 0; pin < 16; ++pin) {
      const bool is_output = field(cell(kModes), 2 * pin, 2) == 1;
      if (is_output ? field(cell(kOutputs), pin) != 0 : field(cell(kPulls), 2 * pin, 2) == 1)
        levels |= bit(pin);
    }
    return levels ^ pressed_;
  }

  void write(std::uint32_t offset, std::uint32_t value) override {
    if (offset != kSetAndReset) return Peripheral::write(offset, value);
    cell(kOutputs) = (cell(kOutputs) & ~(value >> 16U)) | field(value, 0, 16);
  }

  bool has_function(unsigned pin, std::uint32_t function) const {
    return field(value_of(kModes), 2 * pin, 2) == 2 &&
           field(value_of(kFunctions + pin / 8 * 4), pin % 8 * 4, 4) == function;
  }
  bool is_open_drain(unsigned pin) const { return field(value_of(kOpenDrains), pin) != 0; }
  void press(unsigned pin, bool is_down) {
    pressed_ = is_down ? pressed_ | bit(pin) : pressed_ & ~bit(pin);
  }

 private:
  enum Offset : std::uint32_t {
    kModes = 0x00,
    kOpenDrains = 0x04,
    kPulls = 0x0C,
    kLevels = 0x10,
    kOutputs = 0x14,
    kSetAndReset = 0x18,
    kFunctions = 0x20
  };

  std::uint32_t pressed_ = 0;
};

}  // namespace sysexbench::emu
