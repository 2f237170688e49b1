// Internal. A value that is written under the lock, and may be glanced at without it.
#pragma once

#include <atomic>

#include "sysex/detail/tuning.hpp"

namespace sysex::detail {

template <typename Value>
class Relaxed {
 public:
  constexpr Relaxed() = default;
  Relaxed(const Relaxed& other) : value_(other.get()) {}
  Relaxed& operator=(const Relaxed& other) {
    set(other.get());
    return *this;
  }

  SYSEX_TINY Value get() const { return value_.load(std::memory_order_relaxed); }
  SYSEX_TINY void set(Value value) { value_.store(value, std::memory_order_relaxed); }

 private:
  std::atomic<Value> value_{};
};

}  // namespace sysex::detail
