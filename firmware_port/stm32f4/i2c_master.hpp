#pragma once

#include "sysex/storage/bank_stick.hpp"

namespace stm32 {

/// I2C1 at 100 kHz, polled. A transfer takes as long as its bytes do, with interrupts enabled.
/// The bus is clocked free at the start and after a fault, and the transfer is then tried once
/// more.
class I2cMaster final : public sysex::I2cBus {
 public:
  I2cMaster();
  Result transfer(std::uint8_t address, sysex::Bytes out, std::span<std::uint8_t> in) override;
};

}  // namespace stm32
