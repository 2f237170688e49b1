// What stands around the bytes on a line.
#pragma once

#include "sim/formats/text/general/tokens.hpp"

namespace sysexbench {

/// From words such as TX and Received, or from arrows, among the tokens from `begin` up to `end`.
std::optional<Direction> direction_in(const Tokens& tokens, std::size_t begin, std::size_t end);

/// The first number that can only be a time, and whose unit is known.
std::optional<Duration> time_in(const Tokens& tokens);

/// The tokens before the bytes, less the values of their numbers. Where a message goes on in a
/// line with the same label, it tells a count or a time from the first byte.
class Label {
 public:
  Label() = default;
  Label(const Tokens& tokens, std::size_t size);

  std::size_t size() const { return parts_.size(); }
  bool begins(const Tokens& tokens) const;
  /// Whether it could be taken for bytes that stand this far apart.
  bool is_like_bytes(std::string_view mark) const { return is_all_numbers_ && last_mark_ == mark; }

 private:
  std::vector<std::string> parts_;
  std::string last_mark_;
  bool is_all_numbers_ = true;
};

}  // namespace sysexbench
