#include "sim/formats/text/line_source.hpp"

#include <utility>

#include "sim/base/limits.hpp"
#include "sim/base/text.hpp"
#include "sim/base/unicode.hpp"
#include "sim/formats/text/text_file.hpp"

namespace sysexbench {

LineSource::LineSource(ByteSource& source)
    : source_(&source), utf16_(utf16_order(source.peek(4))) {}

std::optional<std::string_view> LineSource::next() {
  const std::size_t unit = utf16_ ? 2 : 1;
  if (std::exchange(was_carriage_return_, false)) {
    const Bytes first = source_->peek(unit);
    if (first.size() == unit && unit_at(first, 0) == '\n') source_->skip(unit);
  }
  ++number_;
  Bytes bytes;
  std::size_t end = 0;
  for (bool is_found = false; !is_found;) {
    if (end > kMaxRecordBytes)
      throw mistake(fmt::format("it is longer than {} MiB", kMaxRecordBytes / kMebibyte));
    bytes = source_->peek_at_least(end + unit);
    if (bytes.size() < end + unit) break;
    for (; end + unit <= bytes.size() && !is_found; end += is_found ? 0 : unit) {
      was_carriage_return_ = unit_at(bytes, end) == '\r';
      is_found = was_carriage_return_ || unit_at(bytes, end) == '\n';
    }
  }
  if (bytes.size() < unit) return std::nullopt;
  line_ = plain_text(utf16_ ? utf16_to_utf8(bytes.first(end), *utf16_)
                            : std::string(as_text(bytes.first(end))));
  had_break_ = end + unit <= bytes.size();
  source_->skip(std::min(end + unit, bytes.size()));
  return line_;
}

bool is_remark(std::string_view line) {
  line = trim(line);
  return line.empty() || line.starts_with('#') || line.starts_with("//");
}

}  // namespace sysexbench
