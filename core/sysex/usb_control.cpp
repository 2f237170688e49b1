#include "sysex/usb_control.hpp"

namespace sysex::usb {
namespace {

// Standard requests, by whom they are for.
enum Recipient : std::uint8_t { kToDevice, kToInterface, kToEndpoint };

constexpr std::uint16_t kInterfaces = 2;
constexpr std::uint16_t kEndpointHalt = 0;
constexpr std::uint16_t kHighestAddress = 127;

}  // namespace

Control::Answer Control::answer(const Setup& setup) {
  if ((setup.type & kDirectionIn) == 0) return setup.length == 0 ? answer_write(setup) : Answer{};
  Answer answer = answer_read(setup);
  answer.data = answer.data.first(std::min<std::size_t>(answer.data.size(), setup.length));
  return answer;
}

Control::Answer Control::answer_read(const Setup& setup) {
  const unsigned recipient = setup.type & ~unsigned{kDirectionIn};
  const bool is_for_interface =
      recipient == kToInterface && is_configured() && setup.index < kInterfaces;
  const auto small = [this](std::uint8_t first, std::size_t size) {
    scratch_ = {first};
    return Answer{Action::kNone, Bytes(scratch_).first(size)};
  };
  switch (setup.request) {
    case Request::kGetDescriptor:
      if (const Bytes data = descriptor(high(setup.value), low(setup.value));
          recipient == kToDevice && !data.empty()) {
        return {Action::kNone, data};
      }
      return {};
    case Request::kGetConfiguration:
      return recipient == kToDevice ? small(configuration_, 1) : Answer{};
    case Request::kGetInterface: return is_for_interface ? small(0, 1) : Answer{};
    case Request::kGetStatus:
      if (recipient == kToEndpoint && halt_of(setup.index) != nullptr)
        return small(*halt_of(setup.index) ? 1 : 0, 2);
      if (recipient == kToEndpoint && (setup.index & ~unsigned{kDirectionIn}) == 0)
        return small(0, 2);
      return recipient == kToDevice || is_for_interface ? small(0, 2) : Answer{};
    default: return {};
  }
}

Control::Answer Control::answer_write(const Setup& setup) {
  switch (setup.request) {
    case Request::kSetAddress:
      return {setup.type == kToDevice && setup.value <= kHighestAddress ? Action::kSetAddress
                                                                        : Action::kStall};
    case Request::kSetConfiguration:
      if (setup.type != kToDevice || setup.value > 1) return {};
      configuration_ = low(setup.value);
      is_halted_ = {};
      return {is_configured() ? Action::kConfigure : Action::kUnconfigure};
    case Request::kSetInterface:
      if (setup.type != kToInterface || !is_configured() || setup.index >= kInterfaces ||
          setup.value != 0)
        return {};
      if (setup.index == 0) return {Action::kNone};
      is_halted_ = {};
      return {Action::kResetToggles};
    case Request::kSetFeature:
    case Request::kClearFeature:
      if (setup.type != kToEndpoint || setup.value != kEndpointHalt ||
          halt_of(setup.index) == nullptr)
        return {};
      *halt_of(setup.index) = setup.request == Request::kSetFeature;
      return {*halt_of(setup.index) ? Action::kHalt : Action::kClearHalt};
    default: return {};
  }
}

Bytes Control::descriptor(std::uint8_t type, std::uint8_t index) {
  if (type == kDevice) return descriptors_.device;
  if (type == kConfiguration && index == 0) return descriptors_.configuration;
  if (type != kString || index > kSerialNumber) return {};

  constexpr std::uint16_t kEnglish = 0x0409;
  scratch_ = {4, kString, low(kEnglish), high(kEnglish)};
  if (index != kLanguages) {
    const std::string_view text = index == kManufacturer ? descriptors_.manufacturer
                                  : index == kProduct    ? descriptors_.product
                                                         : descriptors_.serial;
    const std::size_t length = std::min(text.size(), scratch_.size() / 2 - 1);
    scratch_ = {low(2 + 2 * length), kString};
    for (std::size_t i = 0; i < length; ++i)
      scratch_[2 + 2 * i] = static_cast<std::uint8_t>(text[i]);
  }
  return Bytes(scratch_).first(scratch_[0]);
}

bool* Control::halt_of(std::uint16_t endpoint) {
  if (!is_configured() || (endpoint != kOutEndpoint && endpoint != kInEndpoint)) return nullptr;
  return &is_halted_[endpoint == kInEndpoint ? 1 : 0];
}

}  // namespace sysex::usb
