#pragma once

#include "sim/decode/decoded.hpp"
#include "sysex/protocol/mios32.hpp"

namespace sysexbench {

std::optional<Decoded> decode_mios32(Bytes message);

std::string_view name_of(sysex::mios32::Query query);

/// Given the arguments of an error message.
std::string mios32_error_text(Bytes arguments);

/// MIOS32 fills its text up with zeros, and ends a line with a line break.
std::string text_without_padding(Bytes text);

}  // namespace sysexbench
