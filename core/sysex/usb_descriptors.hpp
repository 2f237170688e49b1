// Public. USB-MIDI 1.0 descriptors for 1 to 16 cables, built at compile time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

#include "sysex/midi.hpp"
#include "sysex/packet.hpp"

namespace sysex::usb {

// Descriptor types.
inline constexpr std::uint8_t kDevice = 0x01;
inline constexpr std::uint8_t kConfiguration = 0x02;
inline constexpr std::uint8_t kString = 0x03;
inline constexpr std::uint8_t kInterface = 0x04;
inline constexpr std::uint8_t kEndpoint = 0x05;
inline constexpr std::uint8_t kClassInterface = 0x24;
inline constexpr std::uint8_t kClassEndpoint = 0x25;

inline constexpr std::uint8_t kAudioClass = 0x01;
inline constexpr std::uint8_t kAudioControl = 0x01;
inline constexpr std::uint8_t kMidiStreaming = 0x03;
inline constexpr std::uint8_t kHeaderSubtype = 0x01;

inline constexpr std::uint8_t kDirectionIn = 0x80;
inline constexpr std::uint8_t kOutEndpoint = 0x01;
inline constexpr std::uint8_t kInEndpoint = kDirectionIn | 0x01;

enum class Request : std::uint8_t {
  kGetStatus = 0,
  kClearFeature = 1,
  kSetFeature = 3,
  kSetAddress = 5,
  kGetDescriptor = 6,
  kGetConfiguration = 8,
  kSetConfiguration = 9,
  kGetInterface = 10,
  kSetInterface = 11,
};

enum StringIndex : std::uint8_t { kLanguages, kManufacturer, kProduct, kSerialNumber };

constexpr std::uint8_t low(std::size_t value) { return static_cast<std::uint8_t>(value); }
constexpr std::uint8_t high(std::size_t value) { return static_cast<std::uint8_t>(value >> 8U); }

/// The default is the test id of pid.codes, which must not leave your desk.
struct ProductId {
  std::uint16_t vendor = 0x1209;
  std::uint16_t product = 0x0001;
  std::uint16_t release = 0x0100;
};

constexpr std::array<std::uint8_t, 18> device_descriptor(ProductId id = {}) {
  // clang-format off
  return {18, kDevice, 0x00, 0x02,  // USB 2.0
          0, 0, 0, kTransferSize,   // the class is given by interface
          low(id.vendor), high(id.vendor), low(id.product), high(id.product),
          low(id.release), high(id.release), kManufacturer, kProduct, kSerialNumber, 1};
  // clang-format on
}

template <std::size_t kCables>
constexpr auto configuration_descriptor() {
  static_assert(kCables >= 1 && kCables <= kMaxCables);
  constexpr std::size_t kTotal = 69 + 32 * kCables;
  constexpr std::size_t kStreamingTotal = 33 + 32 * kCables;
  constexpr std::uint8_t kInJack = 0x02;
  constexpr std::uint8_t kOutJack = 0x03;
  constexpr std::uint8_t kEmbedded = 0x01;
  constexpr std::uint8_t kExternal = 0x02;
  constexpr std::uint8_t kBulk = 0x02;
  constexpr std::uint8_t kBusPowered = 0x80;
  constexpr std::uint8_t k100Milliamps = 50;
  enum Jack : std::uint8_t { kEmbeddedIn = 1, kExternalIn, kEmbeddedOut, kExternalOut };

  std::array<std::uint8_t, kTotal> bytes{};
  std::size_t size = 0;
  const auto add = [&](std::initializer_list<std::uint8_t> more) {
    for (const std::uint8_t byte : more) bytes[size++] = byte;
  };
  const auto id = [](std::size_t cable, Jack jack) { return low(4 * cable + jack); };
  const auto add_endpoint = [&](std::uint8_t address, Jack jack) {
    add({9, kEndpoint, address, kBulk, kTransferSize, 0, 0, 0, 0});
    add({low(4 + kCables), kClassEndpoint, kHeaderSubtype, low(kCables)});
    for (std::size_t cable = 0; cable < kCables; ++cable) add({id(cable, jack)});
  };

  add({9, kConfiguration, low(kTotal), high(kTotal), 2, 1, 0, kBusPowered, k100Milliamps});
  add({9, kInterface, 0, 0, 0, kAudioClass, kAudioControl, 0, 0});
  add({9, kClassInterface, kHeaderSubtype, 0x00, 0x01, 9, 0, 1, 1});
  add({9, kInterface, 1, 0, 2, kAudioClass, kMidiStreaming, 0, 0});
  add({7, kClassInterface, kHeaderSubtype, 0x00, 0x01, low(kStreamingTotal),
       high(kStreamingTotal)});
  for (std::size_t cable = 0; cable < kCables; ++cable) {
    add({6, kClassInterface, kInJack, kEmbedded, id(cable, kEmbeddedIn), 0});
    add({6, kClassInterface, kInJack, kExternal, id(cable, kExternalIn), 0});
    add({9, kClassInterface, kOutJack, kEmbedded, id(cable, kEmbeddedOut), 1,
         id(cable, kExternalIn), 1, 0});
    add({9, kClassInterface, kOutJack, kExternal, id(cable, kExternalOut), 1,
         id(cable, kEmbeddedIn), 1, 0});
  }
  add_endpoint(kOutEndpoint, kEmbeddedIn);
  add_endpoint(kInEndpoint, kEmbeddedOut);
  return bytes;
}

}  // namespace sysex::usb
