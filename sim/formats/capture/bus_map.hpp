#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "sim/formats/capture/midi_evidence.hpp"
#include "sim/formats/capture/usb_record.hpp"
#include "sim/usb/usb_device.hpp"

namespace sysexbench {

/// A bulk or interrupt endpoint of a captured device.
struct CapturedEndpoint {
  enum class Kind : std::uint8_t { kUndecided, kDescribed, kInferred, kOther };

  Kind kind = Kind::kUndecided;
  MidiEvidence evidence;
  std::uint64_t rejections = 0;   ///< how often its traffic so far was judged not to be MIDI
  std::uint64_t passed_over = 0;  ///< the transfers that this cost

  bool is_midi() const { return kind == Kind::kDescribed || kind == Kind::kInferred; }
};

struct CapturedDevice {
  UsbDevice description;
  std::map<std::uint8_t, std::shared_ptr<CapturedEndpoint>> endpoints;
  std::map<std::uint64_t, std::array<std::uint8_t, kSetupSize>> requests;
  bool is_announced = false;
  bool is_inference_announced = false;

  bool has_midi_endpoint() const;
  bool has_storage_endpoint() const;
};

/// Follows enumeration in a capture, to know which device is at which address.
class BusMap {
 public:
  /// A replugged device is a new object, so what refers to its predecessor stays true.
  const std::shared_ptr<CapturedDevice>& device_at(DeviceId id);

  /// Takes a record of a control request. Returns the device that it resets, if any.
  std::optional<DeviceId> take_control(const UsbRecord& record);

  /// Such as "1.1 (1d6b:0002, hub), 1.3".
  std::string list() const;

 private:
  std::optional<DeviceId> complete(DeviceId id, Bytes setup, Bytes data);

  std::map<DeviceId, std::shared_ptr<CapturedDevice>> devices_;
};

}  // namespace sysexbench
