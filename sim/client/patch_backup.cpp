#include "sim/client/patch_backup.hpp"

#include "sim/base/limits.hpp"

namespace sysexbench {
namespace {

bool is_blank(const Dump& dump) {
  return dump.fault.empty() &&
         std::all_of(dump.patch.begin(), dump.patch.end(), std::logical_not<>());
}

}  // namespace

void PatchBackup::add(const Dump& dump) {
  file_.write(dump.message);
  is_blank_ = is_blank_ && is_blank(dump);
}

bool PatchBackup::would_wipe_file() const {
  if (!is_blank_) return false;
  const ByteVector content = file_.present_content(kMaxRecordBytes);
  for (auto begin = content.begin(); begin != content.end();) {
    auto end = std::find(begin, content.end(), sysex::kSysexEnd);
    if (end == content.end()) return true;
    const std::optional<Dump> dump =
        Dump::parse({begin, ++end}, {.header = rules_.header, .patch_size = rules_.patch_size});
    if (!dump || !is_blank(*dump)) return true;
    begin = end;
  }
  return content.size() == kMaxRecordBytes;
}

}  // namespace sysexbench
