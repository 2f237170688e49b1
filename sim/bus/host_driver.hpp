#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "sim/base/packetizer.hpp"
#include "sim/target/device.hpp"

namespace sysexbench {

enum class HostKind : std::uint8_t {
  kRaw,  ///< passes packets on exactly as they are
  kLinux,
  kMacos,
  kWindows,
  kFragile,  ///< packs like Linux, and has a 256-byte buffer for incoming SysEx
};

/// Throws Error.
HostKind parse_host(std::string_view name);

/// What an operating system's USB-MIDI driver does to traffic; docs/simulator.md has the table.
class HostDriver {
 public:
  explicit HostDriver(HostKind kind);

  /// The packets in which this host would send the same MIDI bytes.
  ByteVector repack(Bytes packets);

  /// Removes from an IN transfer what this host would not pass on to programs.
  void filter(ByteVector& transfer, std::vector<Complaint>& complaints);

  bool is_raw() const { return kind_ == HostKind::kRaw; }
  bool fills_transfers_from_queue() const { return kind_ == HostKind::kMacos; }
  bool sends_empty_transfers() const { return is_raw(); }
  /// With only one read pending, the next is submitted a frame later.
  bool reads_once_a_frame() const { return kind_ == HostKind::kWindows; }

  void reset() { *this = HostDriver(kind_); }

 private:
  bool keeps(Packet packet, std::vector<Complaint>& complaints);

  HostKind kind_;
  std::vector<Packetizer> packetizers_;
  std::array<std::size_t, sysex::kMaxCables> sysex_bytes_out_{};
  std::array<std::size_t, sysex::kMaxCables> sysex_bytes_in_{};
  bool loses_next_packet_ = false;
};

}  // namespace sysexbench
