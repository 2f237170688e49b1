// A SysEx of a known protocol, in words.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/base/bytes.hpp"

namespace sysexbench {

struct Field {
  std::string_view name;
  std::string value;  ///< may be a device's own text, so pass it through printable() to show it
};

struct Decoded {
  std::string_view protocol;
  std::string name;
  std::vector<Field> fields{};
  bool is_reply = false;
  bool has_bad_checksum = false;
};

/// Nothing for a message of any other protocol, or no SysEx.
std::optional<Decoded> decode(Bytes message);

}  // namespace sysexbench
