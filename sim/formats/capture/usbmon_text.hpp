// The lines of /sys/kernel/debug/usb/usbmon/0u, which keep 32 bytes of each transfer.
#pragma once

#include "sim/formats/capture/capture_file.hpp"

namespace sysexbench {

bool is_usbmon_line(std::string_view line);

/// Yields the records that binary usbmon would have, with line numbers for frames.
std::unique_ptr<CaptureFile> open_usbmon_text(ByteSource& source);

}  // namespace sysexbench
