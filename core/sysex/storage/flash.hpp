// Public. Two sectors of a microcontroller's flash.
#pragma once

#include <cstdint>
#include <span>

namespace sysex {

/// Erasing sets all bits of a sector, and programming can only clear some. Neither reports a
/// failure, since whoever needs to know has to read back anyway.
class Flash {
 public:
  static constexpr std::uint32_t kErased = 0xFFFFFFFF;

  /// `index` is 0 or 1; the two are equally long.
  virtual std::span<const volatile std::uint32_t> sector(std::size_t index) const = 0;

  virtual void program(std::size_t sector, std::size_t word, std::uint32_t value) = 0;
  virtual void erase(std::size_t sector) = 0;

  /// True until all that was asked of it has been done. Only an erase has to be waited for before
  /// the next call.
  virtual bool is_busy() = 0;

 protected:
  ~Flash() = default;
};

}  // namespace sysex
