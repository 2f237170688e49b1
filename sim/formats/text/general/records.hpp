#pragma once

#include <functional>
#include <string>

#include "sim/formats/text/harvest.hpp"

namespace sysexbench {

/// Makes of lines the pieces that each hold one entry of a log: a JSON object is one, however many
/// lines it has or shares. Block comments, casts and a typesetter's punctuation are taken out.
class Records {
 public:
  using Visit = std::function<void(std::string_view)>;

  /// The visits find the number of their first line in `found`.
  Records(Harvest& found, Visit on_record, Visit on_comment)
      : found_(&found), on_record_(std::move(on_record)), on_comment_(std::move(on_comment)) {}

  void add(std::string_view line, std::uint64_t number);
  void finish();

 private:
  std::string cleaned(std::string_view line);

  Harvest* found_;
  Visit on_record_;
  Visit on_comment_;
  bool is_in_comment_ = false;
  bool has_object_opened_ = false;
  std::string object_;
  std::uint64_t object_line_ = 0;
};

}  // namespace sysexbench
