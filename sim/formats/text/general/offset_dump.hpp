// Rows of hex behind an offset: xxd, hexdump, od, Wireshark and debuggers.
#pragma once

#include "sim/formats/text/general/tokens.hpp"
#include "sim/formats/text/harvest.hpp"

namespace sysexbench {

/// If the line ends with the bytes from `begin` on once more, as characters, drops those.
bool drop_character_column(Tokens& tokens, std::size_t begin);

class OffsetDump {
 public:
  OffsetDump(Framing framing, Harvest& found) : framing_(framing), found_(&found) {}

  bool is_open() const { return first_line_ != 0; }

  /// Whether the line is a first row.
  bool begin(const Tokens& tokens, Direction direction);
  /// Whether it is the next row. Throws Error if rows are missing before it.
  bool go_on(const Tokens& tokens);
  /// Hands over what has been gathered. Throws Error if that can be read in two ways.
  void finish();

 private:
  std::optional<std::uint64_t> size_before(std::string_view offset);
  void drop_capture_header(LoggedLine& line) const;

  Framing framing_;
  Harvest* found_;
  std::uint64_t first_line_ = 0;
  std::string first_offset_;
  std::vector<int> offset_bases_;  // that fit all rows so far
  Direction direction_ = Direction::kOut;
  ByteVector bytes_;
  std::size_t row_size_ = 0;
  bool is_row_repeated_ = false;
  bool has_swapped_words_ = false;
  std::uint64_t repeated_bytes_ = 0;
};

}  // namespace sysexbench
