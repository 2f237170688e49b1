// Public. The standard USB requests of a MIDI device, apart from any hardware.
#pragma once

#include <string_view>

#include "sysex/usb_descriptors.hpp"

namespace sysex::usb {

struct Setup {
  static constexpr std::size_t kSize = 8;

  std::uint8_t type = 0;
  Request request{};
  std::uint16_t value = 0;
  std::uint16_t index = 0;
  std::uint16_t length = 0;

  static constexpr Setup from(Bytes bytes) {
    const auto word = [&](std::size_t at) {
      return static_cast<std::uint16_t>(bytes[at] | bytes[at + 1] << 8U);
    };
    return {bytes[0], static_cast<Request>(bytes[1]), word(2), word(4), word(6)};
  }
  constexpr std::array<std::uint8_t, kSize> bytes() const {
    return {type,        static_cast<std::uint8_t>(request),
            low(value),  high(value),
            low(index),  high(index),
            low(length), high(length)};
  }
};

/// All must outlive the Control. The texts are ASCII, and cut at 31 characters.
struct Descriptors {
  Bytes device;
  Bytes configuration;
  std::string_view manufacturer;
  std::string_view product;
  std::string_view serial;
};

class Control {
 public:
  /// What the driver has to do, before it sends `data` or the status.
  enum class Action : std::uint8_t {
    kStall,
    kNone,
    kSetAddress,
    kConfigure,
    kUnconfigure,
    kHalt,
    kClearHalt,
    kResetToggles
  };

  struct Answer {
    Action action = Action::kStall;
    Bytes data{};  ///< valid until the next request
  };

  explicit Control(const Descriptors& descriptors) : descriptors_(descriptors) {}

  Answer answer(const Setup& setup);
  void on_bus_reset() { configuration_ = 0; }
  bool is_halted(std::uint8_t endpoint) const {
    return is_halted_[endpoint == kInEndpoint ? 1 : 0];
  }
  bool is_configured() const { return configuration_ != 0; }

 private:
  Answer answer_read(const Setup& setup);
  Answer answer_write(const Setup& setup);
  Bytes descriptor(std::uint8_t type, std::uint8_t index);
  bool* halt_of(std::uint16_t endpoint);

  Descriptors descriptors_;
  std::uint8_t configuration_ = 0;
  std::array<bool, 2> is_halted_{};
  std::array<std::uint8_t, kTransferSize> scratch_{};
};

}  // namespace sysex::usb
