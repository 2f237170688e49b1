// Input that is to be sent to a device, and so has to be flawless.
#pragma once

#include <string>

#include "sim/formats/reader.hpp"

namespace sysexbench {

struct SendInput {
  ReadOptions options{};
  /// Is told how the input was read, unless as plain hex, and what in it is not sent.
  std::function<void(std::string_view)> tell = [](std::string_view) {};
};

/// The messages of any file that can be replayed; of a capture or a log, the host's. Throws Error
/// if a message in it is damaged or may have been left out, or if there is none.
std::vector<ByteVector> whole_messages_in_file(const std::string& path,
                                               const SendInput& input = {});

/// The same for what has been typed or pasted.
std::vector<ByteVector> whole_messages_in_text(std::string_view text, const SendInput& input = {});

}  // namespace sysexbench
