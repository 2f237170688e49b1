// The logs of known programs. Each is read a line at a time.
#pragma once

#include "sim/formats/logged_line.hpp"

namespace sysexbench {

struct TextDialect {
  std::string_view name;

  /// Whether only this kind of text has such a line.
  bool (*is_typical)(std::string_view line);

  /// Given a line without the space around it. Throws Error for one that it cannot read.
  LoggedLine (*read)(std::string_view line);
};

/// Null if the line is typical of none.
const TextDialect* dialect_of(std::string_view line);

}  // namespace sysexbench
