#pragma once

#include <optional>

#include "stm32f4/board.hpp"
#include "sysex/device/front_panel.hpp"

namespace stm32 {

/// The board's one button as three: a tap is "next", a second's press "send", and three seconds'
/// "previous". Each counts when it is let go.
class PushButton {
 public:
  PushButton() {
    kBoard.button.make_input(kBoard.is_button_active_high ? Pin::Pull::kDown : Pin::Pull::kUp);
  }

  /// Every 10 ms or so.
  std::optional<sysex::Button> poll(sysex::Ticks now) {
    constexpr sysex::Ticks kBounce = 25;
    const bool is_down = kBoard.button.is_high() == kBoard.is_button_active_high;
    if (is_down == was_down_) return std::nullopt;
    was_down_ = is_down;
    const sysex::Ticks held = now - changed_at_;
    changed_at_ = now;
    if (is_down || held < kBounce) return std::nullopt;
    return held < 1000   ? sysex::Button::kNext
           : held < 3000 ? sysex::Button::kSend
                         : sysex::Button::kPrevious;
  }

 private:
  bool was_down_ = false;
  sysex::Ticks changed_at_ = 0;
};

}  // namespace stm32
