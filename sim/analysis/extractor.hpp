#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "sim/base/event.hpp"
#include "sim/os/output_file.hpp"

namespace sysexbench {

/// Writes the whole SysEx messages of each cable to STEM-DEVICE-DIRECTION-cableN.syx.
class Extractor final : public EventSink {
 public:
  Extractor(std::filesystem::path folder, std::string stem);

  void on_event(const Event& event) override;

  /// Makes all the files appear, or none if one cannot be written, and returns their paths.
  std::vector<std::string> commit();

 private:
  std::filesystem::path path_for(const Lane& lane) const;

  std::filesystem::path folder_;
  std::string stem_;
  std::map<Lane, OutputFile> files_;
};

}  // namespace sysexbench
