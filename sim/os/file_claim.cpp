#include "sim/os/file_claim.hpp"

#include <sys/stat.h>

#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <variant>

#include "sim/base/error.hpp"

namespace sysexbench {

struct FileClaim::Entry {
  Use use;
  std::string name;
};

namespace {

// A file that exists is known by its numbers, which links share, and a new one by its place.
using FileIdentity = std::variant<std::pair<dev_t, ino_t>, std::string>;

std::optional<FileIdentity> file_identity(const std::filesystem::path& path) {
  if (path.empty()) return std::nullopt;
  struct stat status {};
  if (stat(path.c_str(), &status) == 0) {
    if (!S_ISREG(status.st_mode)) return std::nullopt;
    return std::pair(status.st_dev, status.st_ino);
  }
  std::error_code unknown;
  const std::filesystem::path place = weakly_canonical(absolute(path, unknown), unknown);
  return unknown ? std::nullopt : std::optional<FileIdentity>(place.string());
}

struct Claims {
  std::mutex mutex;
  std::map<FileIdentity, std::weak_ptr<const FileClaim::Entry>> by_file;
  std::optional<std::set<std::shared_ptr<const FileClaim::Entry>>> held;
};

Claims& all_claims() {
  static Claims claims;
  return claims;
}

Error conflict(const FileClaim::Entry& earlier, const FileClaim::Entry& later) {
  using enum FileClaim::Use;
  if (earlier.use != kRead && later.use != kRead) {
    return Error("{} would be written twice over{}; give each output a file of its own", later.name,
                 earlier.name == later.name ? "" : ", also as " + earlier.name);
  }
  const FileClaim::Entry& input = earlier.use == kRead ? earlier : later;
  const FileClaim::Entry& output = earlier.use == kRead ? later : earlier;
  return Error("{} would be {}{}, and this command uses it; name another file to write", input.name,
               output.use == kReplace ? "overwritten" : "added to",
               input.name == output.name ? "" : " as " + output.name);
}

}  // namespace

FileClaim::FileClaim(const std::filesystem::path& path, Use use) {
  const std::optional<FileIdentity> identity = file_identity(path);
  if (!identity) return;
  Claims& claims = all_claims();
  const std::lock_guard lock(claims.mutex);
  const auto mine = std::make_shared<const Entry>(Entry{use, path.string()});
  entry_ = claims.by_file[*identity].lock();
  if (entry_ && (entry_->use != use || use == Use::kReplace)) throw conflict(*entry_, *mine);
  if (!entry_) claims.by_file[*identity] = entry_ = mine;
  if (claims.held && use != Use::kReplace) claims.held->insert(entry_);
}

void FileClaim::hold_until_exit() {
  all_claims().held.emplace();
  for (const char* stream : {"/dev/stdout", "/dev/stderr"}) FileClaim(stream, Use::kAppend);
}

}  // namespace sysexbench
