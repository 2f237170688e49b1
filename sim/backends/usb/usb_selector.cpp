#include "sim/backends/usb/usb_selector.hpp"

#include "sim/base/hex.hpp"

namespace sysexbench {

UsbSelector UsbSelector::parse(std::string_view text) {
  const std::string_view ids = text.substr(0, text.find('@'));
  if (ids.size() != 9 || ids[4] != ':' ||
      ids.find_first_not_of("0123456789abcdefABCDEF:") != std::string_view::npos) {
    throw Error("'usb:{}' is not a target; write usb:VID:PID, such as usb:1209:0001", text);
  }
  const auto id_at = [&](std::size_t at) {
    return load<std::uint16_t>(parse_hex(ids.substr(at, 4)), 0, ByteOrder::kBig);
  };
  UsbSelector selector{id_at(0), id_at(5)};
  if (ids.size() != text.size()) selector.place = parse_device_id(text.substr(ids.size() + 1));
  return selector;
}

std::string UsbSelector::text() const {
  return fmt::format("{:04x}:{:04x}{}", vendor, product, place ? "@" + to_string(*place) : "");
}

}  // namespace sysexbench
