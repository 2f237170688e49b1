// Cortex-M4 cycles from its technical reference manual, with memory of no wait states.
#pragma once

#include <bit>
#include <cstdint>

namespace sysexbench::bench {

/// What a taken branch adds to its own cycle: 1 to 3, by the manual.
inline constexpr unsigned kPipelineRefill = 2;

constexpr unsigned size_of_instruction(unsigned first) { return first >= 0xE800 ? 4 : 2; }

/// Without a branch's refill. No two loads are taken to overlap, and none to be unaligned.
constexpr unsigned cycles_of(unsigned first, unsigned second) {
  const auto registers = [](unsigned list) {
    return 1 + static_cast<unsigned>(std::popcount(list));
  };
  if (size_of_instruction(first) == 2) {
    if ((first & 0xF600) == 0xB400) return registers(first & 0x1FF);  // push, pop
    if ((first & 0xF000) == 0xC000) return registers(first & 0xFF);   // ldm, stm
    if (first >= 0x4800 && first < 0x6000) return 2;  // a literal, or indexed by a register
    if (first >= 0x6000 && first < 0xA000) return (first & 0x0800) != 0 ? 2 : 1;  // load, store
    return 1;
  }
  if ((first & 0xFE40) == 0xE800) return registers(second);                 // ldm, stm
  if ((first & 0xFFF0) == 0xE8D0 && (second & 0xFFE0) == 0xF000) return 2;  // table branch
  if ((first & 0xFE40) == 0xE840) return 3;                                 // ldrd, strd
  if ((first & 0xFE10) == 0xF810) return 2;                                 // load
  if ((first & 0xFF10) == 0xF800)
    return (first & 0x80) != 0 || (second & 0x800) != 0 ? 1 : 2;  // store
  if ((first & 0xFFD0) == 0xFB90) return 12;                      // divide, at its slowest
  if ((first & 0xFF80) == 0xF380 && (second & 0xD000) == 0x8000) return 2;  // mrs, msr
  return 1;
}

}  // namespace sysexbench::bench
