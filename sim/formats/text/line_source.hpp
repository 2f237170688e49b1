#pragma once

#include <optional>
#include <string>

#include "sim/base/error.hpp"
#include "sim/formats/byte_source.hpp"

namespace sysexbench {

/// A text file of any size as lines of UTF-8, however it was saved.
class LineSource {
 public:
  explicit LineSource(ByteSource& source);

  /// Without its line break; valid until the next call. Throws Error for a line beyond the limit.
  std::optional<std::string_view> next();

  /// False for a last line that the file ends within.
  bool had_break() const { return had_break_; }
  std::uint64_t number() const { return number_; }
  const std::string& name() const { return source_->name(); }

  /// An Error that names the file and the current line.
  Error mistake(std::string_view cause) const {
    return Error("{}, line {}: {}", name(), number_, cause);
  }

 private:
  std::uint16_t unit_at(Bytes bytes, std::size_t at) const {
    return utf16_ ? load<std::uint16_t>(bytes, at, *utf16_) : bytes[at];
  }

  ByteSource* source_;
  std::optional<ByteOrder> utf16_;
  std::string line_;
  std::uint64_t number_ = 0;
  bool was_carriage_return_ = false;
  bool had_break_ = false;
};

/// Empty, or a comment.
bool is_remark(std::string_view line);

}  // namespace sysexbench
