#pragma once

#include <optional>

#include "sim/backends/sim/memory_image.hpp"
#include "sim/backends/sim/write_faults.hpp"
#include "sim/os/locked_file.hpp"

namespace sysexbench {

struct MemoryOptions {
  std::string file{};
  /// If not given: what the file has, or one BankStick.
  std::optional<StoreKind> kind{};
  std::optional<std::size_t> banks{};
};

/// A simulated device's memory, kept in step with its storage file if it has one.
class DeviceMemory {
 public:
  /// A file that does not exist is made. Throws Error for one that is damaged or of another kind.
  DeviceMemory(const MemoryOptions& options, WriteFaults write_faults);

  /// Replaces the file if anything has been written since. Throws Error, also if another
  /// simulator had the file first.
  void save(bool was_changed_directly = false);

  MemoryImage image;
  WriteFaults faults;

 private:
  std::optional<LockedFile> file_;
  std::uint64_t saved_operations_ = 0;
};

}  // namespace sysexbench
