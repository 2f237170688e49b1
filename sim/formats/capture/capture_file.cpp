#include "sim/formats/capture/capture_file.hpp"

#include "sim/base/error.hpp"
#include "sim/base/limits.hpp"
#include "sim/base/text.hpp"

namespace sysexbench {

void fail_damaged(const ByteSource& source, std::uint64_t frames, std::string_view what) {
  throw Error("{} is damaged after frame {}, at byte {}: {}; capture it or copy it again",
              source.name(), frames, source.offset(), what);
}

void fail_absurd_length(const ByteSource& source, std::uint64_t frames, std::uint64_t length) {
  fail_damaged(source, frames,
               fmt::format("a record claims a length of {}, and the limit is {} MiB",
                           count_of(length, "byte"), kMaxRecordBytes / kMebibyte));
}

}  // namespace sysexbench
