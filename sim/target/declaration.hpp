// What a target says of itself, and is then held to.
#pragma once

#include <string>
#include <vector>

#include "sim/base/transfer.hpp"

namespace sysexbench {

struct Declaration {
  std::size_t cables = 1;
  std::size_t max_sysex = 0;  ///< F0 and F7 included; 0 for no limit
  Millis timeout{};           ///< longest gap within a SysEx; 0 for none
  std::string engine{};
  std::vector<std::string> protocols{};
  bool echoes = true;
  bool passes_through = false;        ///< it forwards packets, and is not asked to clean them
  std::vector<ByteVector> unasked{};  ///< how the SysEx begin that it sends of its own accord
  ByteVector probe{};                 ///< a request that it answers, if it does not echo
  std::size_t max_transfer = 64;      ///< 512 at high speed
  std::size_t max_send = 4104;        ///< the longest SysEx that it can be told to send

  bool is_this_engine() const { return engine == "sysexbench"; }
  bool speaks(std::string_view protocol) const;
  bool carries(std::size_t sysex_size) const { return max_sysex == 0 || sysex_size <= max_sysex; }
};

/// Takes one KEY=VALUE. Returns false for an unknown key, and throws Error for a bad value.
bool declare(Declaration& declaration, std::string_view fact);

/// Takes KEY=VALUE words. Unknown keys are passed over, as a later release may add some.
Declaration parse_declaration(std::string_view facts);
std::string to_string(const Declaration& declaration);

}  // namespace sysexbench
