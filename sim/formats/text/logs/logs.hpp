// A dialect for each program's log.
#pragma once

#include "sim/formats/text/text_dialect.hpp"

namespace sysexbench {

extern const TextDialect kAseqdumpLog;
extern const TextDialect kMidiMonitorLog;
extern const TextDialect kMidiOxLog;
extern const TextDialect kMiosStudioLog;
extern const TextDialect kReceiveMidiLog;

}  // namespace sysexbench
