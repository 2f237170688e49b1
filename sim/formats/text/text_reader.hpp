#pragma once

#include "sim/formats/reader.hpp"
#include "sim/formats/text/text_dialect.hpp"

namespace sysexbench {

/// Each port that the text names is a device, from 0.0 on.
std::unique_ptr<Reader> read_text(ByteSource& source, const TextDialect& dialect,
                                  const ReadOptions& options, EventSink& notes);

}  // namespace sysexbench
