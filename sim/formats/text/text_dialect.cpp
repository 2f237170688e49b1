#include "sim/formats/text/text_dialect.hpp"

#include "sim/formats/text/hex_text.hpp"
#include "sim/formats/text/logs/logs.hpp"

namespace sysexbench {

const TextDialect* dialect_of(std::string_view line) {
  static constexpr TextDialect kHexText{is_hex_text, read_hex_text};
  for (const TextDialect* dialect : {&kMidiMonitorLog, &kAseqdumpLog, &kReceiveMidiLog, &kMidiOxLog,
                                     &kMiosStudioLog, &kHexText}) {
    if (dialect->is_typical(line)) return dialect;
  }
  return nullptr;
}

}  // namespace sysexbench
