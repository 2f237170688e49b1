#pragma once

#include "sim/formats/text/general/byte_run.hpp"
#include "sim/formats/text/general/labels.hpp"

namespace sysexbench {

/// Finds USB-MIDI packets in lines. Once it has seen a SysEx begin in one, it takes every line of
/// that shape, since a malformed packet is what such a log is kept for.
class PacketText {
 public:
  explicit PacketText(const ReadOptions& options);

  /// Nothing if the line has none. Throws Error if it can be read in two ways, or has a part of
  /// one.
  std::optional<ByteVector> read(const Tokens& tokens);

  bool is_settled() const { return is_settled_; }
  /// A number that stood before plain bytes is no header on the next line either.
  void note_label_of_bytes(std::size_t size) { size_of_other_label_ = size; }

 private:
  static ByteRun take(const Tokens& tokens, std::size_t begin, NumberBase base);
  std::optional<ByteVector> read_first_sysex(const Tokens& tokens);
  std::optional<ByteVector> read_sound_run(const Tokens& tokens);
  void settle(const Tokens& tokens, std::size_t begin);
  NumberBase base_for(const Tokens& tokens, std::size_t begin) const;

  bool is_ruled_out_;
  bool is_settled_;
  NumberBase base_;
  Label label_;
  std::size_t size_of_other_label_ = 0;
};

}  // namespace sysexbench
