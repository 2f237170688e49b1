#include "sim/read/text_dialect.hpp"

#include "sim/read/hex_text.hpp"

namespace sysexbench {

std::span<const TextDialect> text_dialects() {
  static constexpr std::array kDialects{TextDialect{is_hex_text, read_hex_text}};
  return kDialects;
}

}  // namespace sysexbench
