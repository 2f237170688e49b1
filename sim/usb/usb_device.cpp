#include "sim/usb/usb_device.hpp"

#include <fmt/core.h>

#include "sim/base/text.hpp"
#include "sim/base/unicode.hpp"
#include "sysex/usb_descriptors.hpp"

namespace sysexbench {
namespace {

namespace usb = sysex::usb;

constexpr std::size_t kDeviceDescriptorSize = 18;
constexpr std::size_t kIdsOffset = 8;
constexpr std::size_t kProductStringOffset = 15;
constexpr std::uint8_t kVendorClass = 0xFF;

std::string_view function_name(std::uint8_t interface_class, std::uint8_t subclass) {
  switch (interface_class) {
    case usb::kAudioClass: return subclass == usb::kMidiStreaming ? "MIDI" : "audio";
    case 0x02:
    case 0x0A: return "serial or network";
    case 0x03: return "HID";
    case 0x07: return "printer";
    case 0x08: return "storage";
    case 0x09: return "hub";
    case 0x0E: return "video";
    case 0xE0: return "wireless";
    case kVendorClass: return "vendor-specific";
    default: return "other";
  }
}

UsbDevice::Role role_for(std::uint8_t interface_class, std::uint8_t subclass) {
  if (interface_class == usb::kAudioClass && subclass == usb::kMidiStreaming) {
    return UsbDevice::Role::kMidi;
  }
  const bool says_nothing = interface_class == kVendorClass || interface_class == 0;
  return says_nothing ? UsbDevice::Role::kUnknown : UsbDevice::Role::kOther;
}

bool is_device_descriptor(std::uint16_t value, Bytes descriptor) {
  return usb::high(value) == usb::kDevice && descriptor.size() >= kDeviceDescriptorSize;
}

}  // namespace

void UsbDevice::take_descriptor(std::uint16_t value, Bytes descriptor) {
  constexpr std::size_t kConfigurationValueOffset = 5;
  if (is_device_descriptor(value, descriptor)) {
    device_descriptor_ = to_vector(descriptor.first(kDeviceDescriptorSize));
  } else if (usb::high(value) == usb::kConfiguration &&
             descriptor.size() > kConfigurationValueOffset) {
    // Hosts read the first nine bytes on their own, before or after the whole.
    Configuration& known = configurations_[descriptor[kConfigurationValueOffset]];
    if (descriptor.size() >= known.described_bytes) known = parse_configuration(descriptor);
  } else if (usb::high(value) == usb::kString && usb::low(value) != 0 && descriptor.size() > 2 &&
             !device_descriptor_.empty() &&
             usb::low(value) == device_descriptor_[kProductStringOffset]) {
    const Bytes text = head_of(descriptor, std::max<std::size_t>(descriptor[0], 2)).subspan(2);
    const std::string product = utf16_to_utf8(text, ByteOrder::kLittle);
    product_ = printable(trim(std::string_view(product).substr(0, product.find('\0'))));
  }
}

UsbDevice::Configuration UsbDevice::parse_configuration(Bytes descriptors) {
  Configuration configuration;
  configuration.described_bytes = descriptors.size();
  Endpoint next{0, 0, 0, Role::kUnknown};
  while (descriptors.size() >= 2 && descriptors[0] >= 2 && descriptors[0] <= descriptors.size()) {
    const Bytes item = descriptors.first(descriptors[0]);
    descriptors = descriptors.subspan(item.size());
    if (item[1] == usb::kInterface && item.size() >= 9) {
      next = {0, item[2], item[3], role_for(item[5], item[6])};
      std::vector<std::string>& names = configuration.functions;
      const std::string_view name = function_name(item[5], item[6]);
      if (std::find(names.begin(), names.end(), name) == names.end()) names.emplace_back(name);
    } else if (item[1] == usb::kClassInterface && item.size() >= 7 && next.role == Role::kMidi) {
      // Some MIDI 1.0 devices misstate their version, but MIDI 2.0 is never the first setting.
      const bool is_version_2 = item[2] == usb::kHeaderSubtype && item[4] == 2;
      if (is_version_2 && next.setting != 0) next.role = Role::kUmp;
    } else if (item[1] == usb::kEndpoint && item.size() >= 7) {
      next.address = item[2];
      configuration.endpoints.push_back(next);
    }
  }
  return configuration;
}

void UsbDevice::select_configuration(std::uint8_t value) {
  selected_ = value;
  settings_.clear();
}

bool UsbDevice::is_contradicted_by(std::uint16_t value, Bytes descriptor) const {
  return is_device_descriptor(value, descriptor) && !device_descriptor_.empty() &&
         load<std::uint32_t>(descriptor, kIdsOffset) !=
             load<std::uint32_t>(device_descriptor_, kIdsOffset);
}

const UsbDevice::Configuration* UsbDevice::active() const {
  if (const auto found = configurations_.find(selected_); found != configurations_.end()) {
    return &found->second;
  }
  return configurations_.size() == 1 ? &configurations_.begin()->second : nullptr;
}

UsbDevice::Role UsbDevice::role_of(std::uint8_t endpoint) const {
  const Configuration* configuration = active();
  if (configuration == nullptr) return Role::kUnknown;
  const Endpoint* best = nullptr;
  for (const Endpoint& candidate : configuration->endpoints) {
    if (candidate.address != endpoint) continue;
    const auto setting = settings_.find(candidate.interface);
    if (best == nullptr || (setting != settings_.end() && setting->second == candidate.setting)) {
      best = &candidate;
    }
  }
  return best != nullptr ? best->role : Role::kUnknown;
}

std::string UsbDevice::name() const {
  if (device_descriptor_.empty()) return {};
  const std::string ids =
      fmt::format("{:04x}:{:04x}", load<std::uint16_t>(device_descriptor_, kIdsOffset),
                  load<std::uint16_t>(device_descriptor_, kIdsOffset + 2));
  return product_.empty() ? ids : fmt::format("{} ({})", product_, ids);
}

std::string UsbDevice::functions() const {
  const Configuration* configuration = active();
  return configuration != nullptr ? join(configuration->functions, ", ") : "";
}

}  // namespace sysexbench
