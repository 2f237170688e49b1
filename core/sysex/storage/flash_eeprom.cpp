#include "sysex/storage/flash_eeprom.hpp"

namespace sysex {

std::size_t FlashEeprom::patch_count() const {
  const std::size_t words = flash_->sector(0).size();
  if (scratch_.size() > FlashLog::kLargestPatch || words < FlashLog::kHeaderWords) return 0;
  return std::min(kPatchesPerBank,
                  (words - FlashLog::kHeaderWords) / FlashLog::record_words(scratch_.size()));
}

std::optional<std::size_t> FlashEeprom::active_sector() const {
  const std::optional<std::uint32_t> first = FlashLog(*flash_, 0).generation();
  const std::optional<std::uint32_t> second = FlashLog(*flash_, 1).generation();
  if (!first && !second) return std::nullopt;
  return second > first ? 1 : 0;
}

StorageResult FlashEeprom::read(PatchId id, std::span<std::uint8_t> patch, Ticks /*now*/) {
  return flash_->is_busy() ? StorageResult::kBusy : load(id, patch);
}

StorageResult FlashEeprom::load(PatchId id, std::span<std::uint8_t> patch) const {
  if (id.bank != 0 || id.patch >= patch_count()) return StorageResult::kNoSuchPatch;
  if (patch.size() != scratch_.size()) return StorageResult::kFailed;
  std::fill(patch.begin(), patch.end(), 0);
  if (const std::optional<std::size_t> sector = active_sector()) {
    const FlashLog log(*flash_, *sector);
    if (!log.holds_patches_of(patch.size())) return StorageResult::kFailed;
    log.replay(id.patch, patch);
  }
  return StorageResult::kOk;
}

StorageResult FlashEeprom::write(PatchId id, Bytes patch, Ticks /*now*/) {
  while (!flash_->is_busy()) {
    switch (phase_) {
      case Phase::kIdle:
        if (const StorageResult result = begin_write(id, patch); result != StorageResult::kBusy)
          return result;
        break;
      case Phase::kErasing:
        moved_ = 0;
        phase_ = Phase::kMoving;
        if (!spare().is_blank()) finish(false);
        break;
      case Phase::kMoving:
        move_next(id, patch);
        return StorageResult::kBusy;  // a patch at a time, so that the main loop goes on
      case Phase::kFinishing:
        phase_ = Phase::kIdle;
        return has_failed_ ? StorageResult::kFailed : StorageResult::kOk;
    }
  }
  return StorageResult::kBusy;
}

StorageResult FlashEeprom::begin_write(PatchId id, Bytes patch) {
  if (patch.size() != scratch_.size()) return StorageResult::kFailed;
  if (const StorageResult result = load(id, scratch_); result != StorageResult::kOk) return result;
  const Change change = change_between(scratch_, patch);
  if (change.size == 0) return StorageResult::kOk;

  const std::optional<std::size_t> sector = active_sector();
  if (FlashLog log(*flash_, sector.value_or(0));
      sector && !has_failed_ && log.has_room_for(change)) {
    finish(log.append(id.patch, patch, change));
  } else {
    if (!spare().is_blank()) spare().erase();
    phase_ = Phase::kErasing;
  }
  return StorageResult::kBusy;
}

// Takes the next patch that is not all zeros along, with the new one in place of the old.
void FlashEeprom::move_next(PatchId id, Bytes patch) {
  const auto is_set = [](std::uint8_t byte) { return byte != 0; };
  while (moved_ < patch_count()) {
    const std::uint8_t number = moved_++;
    static_cast<void>(load({0, number}, scratch_));  // begin_write() has seen that it can
    const Bytes content = number == id.patch ? patch : scratch_;
    if (std::none_of(content.begin(), content.end(), is_set)) continue;
    if (!spare().append(number, content, {0, content.size()})) finish(false);
    return;
  }
  const std::optional<std::size_t> sector = active_sector();
  const std::uint32_t generation = sector ? *FlashLog(*flash_, *sector).generation() : 0;
  finish(spare().seal(generation + 1, scratch_.size()));
}

void FlashEeprom::finish(bool has_succeeded) {
  has_failed_ = !has_succeeded;
  phase_ = Phase::kFinishing;
}

}  // namespace sysex
