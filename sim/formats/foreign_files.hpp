#pragma once

#include <string_view>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// What a file that begins with `sample` looks like, such as "a web page", if it is recognisably
/// something that no reader takes; otherwise empty.
std::string_view foreign_format(Bytes sample);

/// In any encoding. The sample is not empty.
bool may_be_text(Bytes sample);

/// What to say of a file that no reader takes and that has no `foreign_format`.
std::string unknown_binary(Bytes sample);

}  // namespace sysexbench
