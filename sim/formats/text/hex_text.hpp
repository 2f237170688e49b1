// Bytes as people type them, and as amidi prints them.
#pragma once

#include "sim/formats/text/text_dialect.hpp"

namespace sysexbench {

bool is_hex_text(std::string_view line);
LoggedLine read_hex_text(std::string_view line);

}  // namespace sysexbench
