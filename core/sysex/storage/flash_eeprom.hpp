// Public. One bank of patches in two sectors of internal flash.
#pragma once

#include "sysex/storage/flash_log.hpp"

namespace sysex {

/// Changes are appended to one sector. When it is full, the patches move to the other, which
/// spreads the wear. A power cut at any step leaves the old patch or the new.
class FlashEeprom final : public PatchStorage {
 public:
  /// `scratch` has the size of a patch. It and the flash must outlive this. Small sectors hold
  /// fewer than 128 patches.
  FlashEeprom(Flash& flash, std::span<std::uint8_t> scratch) : flash_(&flash), scratch_(scratch) {}

  /// Both give kFailed, and touch nothing, if the flash holds another layout or patch size.
  StorageResult read(PatchId id, std::span<std::uint8_t> patch, Ticks now) override;
  StorageResult write(PatchId id, Bytes patch, Ticks now) override;

  std::size_t patch_count() const;

 private:
  enum class Phase : std::uint8_t { kIdle, kErasing, kMoving, kFinishing };

  StorageResult load(PatchId id, std::span<std::uint8_t> patch) const;
  StorageResult begin_write(PatchId id, Bytes patch);
  void move_next(PatchId id, Bytes patch);
  void finish(bool has_succeeded);
  std::optional<std::size_t> active_sector() const;
  FlashLog spare() const { return {*flash_, 1 - active_sector().value_or(1)}; }

  Flash* flash_;
  std::span<std::uint8_t> scratch_;
  Phase phase_ = Phase::kIdle;
  std::uint8_t moved_ = 0;
  bool has_failed_ = false;  // the next write then moves away from what may be a worn cell
};

}  // namespace sysex
