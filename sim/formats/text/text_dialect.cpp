#include "sim/formats/text/text_dialect.hpp"

#include "sim/formats/text/logs/logs.hpp"

namespace sysexbench {

const TextDialect* dialect_of(std::string_view line) {
  for (const TextDialect* dialect :
       {&kMidiMonitorLog, &kAseqdumpLog, &kReceiveMidiLog, &kMidiOxLog, &kMiosStudioLog}) {
    if (dialect->is_typical(line)) return dialect;
  }
  return nullptr;
}

}  // namespace sysexbench
