#pragma once

#include <map>
#include <string>

#include "sim/base/bytes.hpp"

namespace sysexbench::emu {

/// Firmware for a Cortex-M. Its symbols serve only to name places in messages, and may be absent.
struct ElfImage {
  struct Segment {
    std::uint32_t address = 0;  ///< where it is flashed
    ByteVector bytes;
  };

  struct Symbol {
    std::string name;  ///< without its parameters
    std::uint32_t size = 0;
    bool is_function = false;
  };

  std::vector<Segment> segments;
  std::multimap<std::uint32_t, Symbol> symbols;
  std::uint32_t ram_bytes = 0;

  /// These throw Error.
  static ElfImage read(const std::string& path);
  static ElfImage parse(Bytes file, std::string_view name);
  std::uint32_t address_of(std::string_view symbol) const;

  /// Empty if it is not known.
  std::string function_at(std::uint32_t address) const;
  std::size_t flash_bytes() const;
};

}  // namespace sysexbench::emu
