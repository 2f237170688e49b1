// Public. The reference device's buttons: they choose a patch, and send it unasked.
#pragma once

#include "sysex/protocol/dispatcher.hpp"
#include "sysex/protocol/patch_dump.hpp"

namespace sysex {

enum class Button : std::uint8_t { kNext, kPrevious, kSend };

class FrontPanel {
 public:
  FrontPanel(Dispatcher& dispatcher, const patch::Dialect& dialect)
      : dispatcher_(&dispatcher), dialect_(&dialect) {}

  /// From the main loop. The dump goes out on cable 0; a press is refused while one still waits.
  bool press(Button button) {
    if (button != Button::kSend) {
      const std::size_t step = button == Button::kNext ? 1 : kPatchesPerBank - 1;
      chosen_.patch = static_cast<std::uint8_t>((chosen_.patch + step) % kPatchesPerBank);
      return true;
    }
    std::array<std::uint8_t, Dispatcher::kOwnRequestSize> memory{};
    MessageWriter request(memory);
    patch::write_request(request, *dialect_, chosen_);
    return dispatcher_->ask(Cable{0}, request.bytes());
  }

  PatchId chosen() const { return chosen_; }

 private:
  Dispatcher* dispatcher_;
  const patch::Dialect* dialect_;
  PatchId chosen_;
};

}  // namespace sysex
