#pragma once

#include "sim/backends/sim/memory_image.hpp"
#include "sim/backends/sim/write_faults.hpp"
#include "sysex/storage/flash.hpp"

namespace sysexbench {

/// Two sectors whose bits go only from 1 to 0 until the sector is erased. An operation takes effect
/// at once, and its time is then owed.
class FlashModel final : public sysex::Flash {
 public:
  /// A word's share of the 25 ms that an emulated EEPROM is reported to take for a patch.
  static constexpr Duration kWordWrite{370};
  static constexpr Millis kErase{1000};

  /// `now` is read whenever the time is needed. All three must outlive the model.
  FlashModel(MemoryImage& image, WriteFaults& faults, const Duration& now)
      : image_(&image), faults_(&faults), now_(&now) {}

  std::span<const volatile std::uint32_t> sector(std::size_t index) const override {
    return cells(index);
  }

  void program(std::size_t sector, std::size_t word, std::uint32_t value) override {
    cells(sector)[word] &= value | ~reach(faults_->next());
    owe(kWordWrite);
  }

  void erase(std::size_t sector) override {
    const WriteFaults::Fate fate = faults_->next();
    for (std::uint32_t& word : cells(sector)) word |= reach(fate);
    if (fate != WriteFaults::Fate::kNot) ++image_->wear[sector];
    owe(kErase);
  }

  bool is_busy() override { return *now_ < busy_until_; }

 private:
  std::span<std::uint32_t> cells(std::size_t sector) const {
    const std::size_t size = image_->words.size() / 2;
    return std::span(image_->words).subspan(sector * size, size);
  }

  std::uint32_t reach(WriteFaults::Fate fate) {
    if (fate == WriteFaults::Fate::kPartly) return faults_->some_bits();
    return fate == WriteFaults::Fate::kDone ? UINT32_MAX : 0;
  }

  void owe(Duration time) { busy_until_ = std::max(busy_until_, *now_) + time; }

  MemoryImage* image_;
  WriteFaults* faults_;
  const Duration* now_;
  Duration busy_until_{};
};

}  // namespace sysexbench
