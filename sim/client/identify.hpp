#pragma once

#include "sim/client/conversation.hpp"
#include "sim/decode/decoded.hpp"

namespace sysexbench {

struct IdentityAnswer {
  std::string_view protocol;
  std::vector<Field> fields;  ///< none if the device did not answer
};

/// Tries every identity protocol, and waits `patience` for each answer.
std::vector<IdentityAnswer> identify(Conversation& conversation, std::uint8_t device_id,
                                     Millis patience);

/// Nothing unless the device is a reference device.
std::optional<std::string> ask_declaration(Conversation& conversation, Millis patience);

}  // namespace sysexbench
