// What a simulated device keeps while it is switched off, and the file that holds it.
#pragma once

#include <string>

#include "sim/base/bytes.hpp"

namespace sysexbench {

enum class StoreKind : std::uint8_t { kBankStick = 1, kFlash = 2 };

std::string_view name_of(StoreKind kind);

/// Throws Error.
StoreKind parse_store(std::string_view name);

inline constexpr std::size_t kFlashSectorBytes = std::size_t{128} * 1024;

struct MemoryImage {
  StoreKind kind = StoreKind::kBankStick;
  std::vector<std::uint32_t> words;  ///< the chips or sectors, end to end
  std::vector<std::uint32_t> wear;   ///< writes for each page, or erases for each sector

  /// As from the factory. Only BankSticks have `banks`.
  static MemoryImage blank(StoreKind kind, std::size_t banks = 1);

  std::span<std::uint8_t> bytes() {
    return {reinterpret_cast<std::uint8_t*>(words.data()), words.size() * sizeof(words[0])};
  }
  std::size_t banks() const;

  friend bool operator==(const MemoryImage&, const MemoryImage&) = default;
};

ByteVector to_storage_file(const MemoryImage& image);

/// Throws Error, naming `name`, unless the file is whole.
MemoryImage from_storage_file(Bytes file, std::string_view name);
MemoryImage read_storage_file(const std::string& path);

}  // namespace sysexbench
