#pragma once

#include "sim/decode/decoded.hpp"
#include "sysex/protocol/patch_dump.hpp"

namespace sysexbench {

/// What is known of a device's dumps. What is not is told from each dump's length and checksum.
struct DumpRules {
  ByteVector header = to_vector(sysex::patch::kDefaultHeader);
  std::size_t patch_size = 256;
  std::optional<sysex::DataFormat> format{};
  std::optional<sysex::patch::Checksum> checksum{};
};

/// A write command.
struct Dump {
  sysex::PatchId id;
  ByteVector message;
  ByteVector patch{};
  std::optional<sysex::DataFormat> format{};  ///< none if its length fits no format
  sysex::patch::Checksum checksum{};
  bool has_bad_checksum = false;
  std::string fault{};  ///< "has a wrong checksum"; empty if it is sound

  /// Nothing if the message is no write command.
  static std::optional<Dump> parse(Bytes message, const DumpRules& rules = {});

  void move_to(sysex::PatchId place, const DumpRules& rules);
};

std::optional<Decoded> decode_patch(Bytes message);
std::string patch_error_text(std::uint8_t code);

std::string_view name_of(sysex::DataFormat format);
std::string_view name_of(sysex::patch::Checksum checksum);

/// These throw Error.
sysex::DataFormat parse_data_format(std::string_view name);
sysex::patch::Checksum parse_checksum(std::string_view name);

}  // namespace sysexbench
