// The one place where a text file, however it was saved, becomes plain UTF-8.
#pragma once

#include <string>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// Without invisible characters, unusual spaces, or line breaks other than \n.
std::string plain_text(std::string raw);

/// Takes UTF-8 and UTF-16, with or without a byte-order mark, and makes it plain. Throws Error,
/// naming `name`, for binary data.
std::string decode_text(Bytes file, std::string_view name);

/// The same for a whole file, of kMaxTextFileBytes at most.
std::string read_text_file(const std::string& path);

}  // namespace sysexbench
