#pragma once

#include <map>
#include <set>
#include <string>

#include "sim/formats/capture/pcapng_writer.hpp"
#include "sim/os/output_file.hpp"

namespace sysexbench {

/// Makes a capture of transfers from anywhere: each device gets descriptors that stand in for its
/// own, so that whatever reads the capture knows its endpoints for MIDI.
class CaptureMaker {
 public:
  /// As for a PcapngWriter.
  explicit CaptureMaker(std::function<void(Bytes)> write, Duration start = {})
      : writer_(std::move(write), start) {}

  void write(const Transfer& transfer, std::string_view product);

 private:
  DeviceId stand_in_for(const Transfer& transfer);

  PcapngWriter writer_;
  std::map<std::pair<DeviceId, Direction>, std::vector<std::uint8_t>> endpoints_;
  std::set<DeviceId> described_;
};

/// A pcapng that is whole after every transfer, so that it survives its program being killed.
class LiveRecording {
 public:
  /// Throws Error if the file exists: this one cannot wait until it is complete to replace it.
  explicit LiveRecording(const std::string& path);

  void write(const Transfer& transfer, std::string_view product) {
    capture_.write(transfer, product);
  }

 private:
  OutputFile file_;
  CaptureMaker capture_;
};

}  // namespace sysexbench
