// Picks the MIDI transfers out of everything that a USB capture holds.
#pragma once

#include <memory>
#include <string>

#include "sim/formats/capture/capture_file.hpp"
#include "sim/formats/reader.hpp"

namespace sysexbench {

std::unique_ptr<Reader> read_capture(std::unique_ptr<CaptureFile> file, const std::string& name,
                                     const ReadOptions& options, EventSink& notes);

}  // namespace sysexbench
