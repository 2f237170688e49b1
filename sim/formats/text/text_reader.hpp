// Text of any kind: a known program's log, and whatever else has messages in it.
#pragma once

#include "sim/formats/reader.hpp"
#include "sim/formats/text/text_dialect.hpp"

namespace sysexbench {

/// `dialect` may be null. `if_empty` is the error for text in which nothing is like a message.
std::unique_ptr<Reader> read_text(ByteSource& source, const TextDialect* dialect,
                                  std::string if_empty, const ReadOptions& options,
                                  EventSink& notes);

}  // namespace sysexbench
