// Public. Where patches are kept.
#pragma once

#include <optional>

#include "sysex/midi.hpp"

namespace sysex {

inline constexpr std::size_t kPatchesPerBank = 128;

struct PatchId {
  std::uint8_t bank = 0;
  std::uint8_t patch = 0;

  friend constexpr bool operator==(PatchId, PatchId) = default;
};

enum class [[nodiscard]] StorageResult : std::uint8_t{kOk, kBusy, kNoSuchPatch, kFailed};

/// No call waits for the hardware. After kBusy, make the same call again, and no other meanwhile.
class PatchStorage {
 public:
  /// A patch that was never written is all zeros.
  virtual StorageResult read(PatchId id, std::span<std::uint8_t> patch, Ticks now) = 0;

  /// kOk once it is stored and has been read back.
  virtual StorageResult write(PatchId id, Bytes patch, Ticks now) = 0;

 protected:
  ~PatchStorage() = default;
};

/// From the first byte in which two equally long stretches differ to the last.
struct Change {
  std::size_t offset = 0;
  std::size_t size = 0;
};

constexpr Change change_between(Bytes before, Bytes after) {
  std::size_t begin = 0;
  std::size_t end = after.size();
  while (begin != end && before[begin] == after[begin]) ++begin;
  while (begin != end && before[end - 1] == after[end - 1]) --end;
  return {begin, end - begin};
}

}  // namespace sysex
