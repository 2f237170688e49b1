#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// What a capture's descriptors have told about one device.
class UsbDevice {
 public:
  enum class Role : std::uint8_t {
    kUnknown,  ///< not described, or on a vendor interface: the traffic has to tell
    kMidi,
    kUmp,  ///< MIDI 2.0, which has other packets
    kOther,
  };

  /// Takes the answer to GET_DESCRIPTOR. `value` is the request's type and index.
  void take_descriptor(std::uint16_t value, Bytes descriptor);
  void select_configuration(std::uint8_t value);
  void select_setting(std::uint8_t interface, std::uint8_t setting) {
    settings_[interface] = setting;
  }

  /// True if a descriptor shows that the address now belongs to another device.
  bool is_contradicted_by(std::uint16_t value, Bytes descriptor) const;

  Role role_of(std::uint8_t endpoint) const;

  /// Such as "Echo Box (1209:0001)"; empty if nothing is known.
  std::string name() const;
  /// Such as "hub" or "audio, HID"; empty if nothing is known.
  std::string functions() const;

 private:
  struct Endpoint {
    std::uint8_t address;
    std::uint8_t interface;
    std::uint8_t setting;
    Role role;
  };
  struct Configuration {
    std::size_t described_bytes = 0;
    std::vector<Endpoint> endpoints;
    std::vector<std::string> functions;
  };

  static Configuration parse_configuration(Bytes descriptors);
  const Configuration* active() const;

  ByteVector device_descriptor_;
  std::string product_;
  std::map<std::uint8_t, Configuration> configurations_;
  std::uint8_t selected_ = 0;
  std::map<std::uint8_t, std::uint8_t> settings_;
};

}  // namespace sysexbench
