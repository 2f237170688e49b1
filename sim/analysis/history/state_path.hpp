#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "sysex/observer.hpp"

namespace sysexbench {

using sysex::RxState;

inline constexpr std::array kRxStates{RxState::kIdle, RxState::kAccumulating, RxState::kComplete,
                                      RxState::kError};

constexpr std::string_view name_of(RxState state) {
  constexpr std::array<std::string_view, 4> kNames{"Idle", "Accumulating", "Complete", "Error"};
  return kNames[static_cast<std::size_t>(state)];
}

/// The states that one packet takes a cable through, the last six at most, in two bytes.
class StatePath {
 public:
  constexpr StatePath(RxState start = RxState::kIdle) : states_(bits_of(start) & kStateMask) {}

  constexpr std::size_t size() const { return size_; }
  constexpr RxState operator[](std::size_t i) const {
    return static_cast<RxState>(states_ >> (2 * (size() - 1 - i)) & kStateMask);
  }
  constexpr RxState last() const { return (*this)[size() - 1]; }

  constexpr void go_to(RxState state) {
    states_ = (unsigned{states_} << 2U | bits_of(state)) & 0xFFFU;
    size_ = std::min(size_ + 1U, 6U) & 0xFU;
  }

  constexpr bool has(RxState from, RxState to) const {
    for (std::size_t i = 1; i < size(); ++i) {
      if ((*this)[i - 1] == from && (*this)[i] == to) return true;
    }
    return false;
  }

 private:
  static constexpr unsigned kStateMask = 3;
  static constexpr unsigned bits_of(RxState state) { return static_cast<unsigned>(state); }

  std::uint16_t states_ : 12;
  std::uint16_t size_ : 4 = 1;
};

}  // namespace sysexbench
