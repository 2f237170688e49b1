#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "sim/base/transfer.hpp"
#include "sim/formats/capture/usb_record.hpp"

namespace sysexbench {

/// Records transfers as Linux usbmon would, in a pcapng that `replay` and Wireshark both open.
class PcapngWriter {
 public:
  /// `write` gets whole blocks, so a file that is cut off between two calls is still valid.
  /// `start` is the time since the epoch at which transfer times are zero.
  explicit PcapngWriter(std::function<void(Bytes)> write, Duration start = {});

  /// The descriptors by which Wireshark, too, knows the endpoints for MIDI.
  void enumerate(Duration time, DeviceId device, std::string_view product, Bytes configuration);

  void write(const Transfer& transfer);

 private:
  struct Request {
    Duration time;
    DeviceId device;
    std::uint8_t endpoint;
    TransferType type;
    Bytes setup;
    Bytes data;
    std::uint32_t uncaptured = 0;
    std::int32_t status = 0;
  };

  void write_request(const Request& request);
  void write_step(const Request& request, bool is_completion);
  void begin_block(std::uint32_t type);
  void end_block();

  std::function<void(Bytes)> write_;
  Duration start_;
  std::uint64_t request_id_ = 0;
  ByteVector block_;
};

}  // namespace sysexbench
