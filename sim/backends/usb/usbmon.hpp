// Linux's view of a USB bus, while other programs use it.
#pragma once

#include <functional>

#include "sim/formats/capture/capture_file.hpp"

namespace sysexbench {

/// A capture that is made as it is read, of one bus or, for 0, of all. `is_over` is asked about
/// every 50 ms. Throws Error, with the remedy.
std::unique_ptr<CaptureFile> open_usbmon(unsigned bus, std::function<bool()> is_over);

}  // namespace sysexbench
