#include "sim/base/unicode.hpp"

namespace sysexbench {
namespace {

void append_utf8(std::string& text, std::uint32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80U >> trailing | code >> (6 * trailing));
  for (unsigned i = trailing; i-- > 0;)
    text += static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU));
}

}  // namespace

std::optional<ByteOrder> utf16_order(Bytes text) {
  if (text.size() < 2) return std::nullopt;
  for (const ByteOrder order : {ByteOrder::kLittle, ByteOrder::kBig}) {
    const auto is_ascii = [&](std::size_t at) {
      const auto code = load<std::uint16_t>(text, std::min(at, text.size() / 2 * 2 - 2), order);
      return code >= '\t' && code < 0x7F;
    };
    if (load<std::uint16_t>(text, 0, order) == 0xFEFF || (is_ascii(0) && is_ascii(2))) return order;
  }
  return std::nullopt;
}

std::string utf16_to_utf8(Bytes text, ByteOrder order) {
  constexpr std::uint32_t kHighSurrogate = 0xD800;
  constexpr std::uint32_t kLowSurrogate = 0xDC00;
  constexpr std::uint32_t kSurrogateMask = 0xFC00;
  std::string converted;
  for (std::size_t at = 0; at + 2 <= text.size(); at += 2) {
    std::uint32_t code = load<std::uint16_t>(text, at, order);
    const std::uint32_t next = at + 4 <= text.size() ? load<std::uint16_t>(text, at + 2, order) : 0;
    if ((code & kSurrogateMask) == kHighSurrogate && (next & kSurrogateMask) == kLowSurrogate) {
      code = 0x10000 + ((code - kHighSurrogate) << 10U) + (next - kLowSurrogate);
      at += 2;
    } else if (code >= kHighSurrogate && code <= 0xDFFF) {
      code = 0xFFFD;
    }
    append_utf8(converted, code);
  }
  return converted;
}

}  // namespace sysexbench
