#include "sim/os/locked_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "sim/base/error.hpp"
#include "sim/os/output_file.hpp"

namespace sysexbench {

LockedFile::LockedFile(std::string path, Bytes first_content) : path_(std::move(path)) {
  if (access(path_.c_str(), F_OK) != 0) {
    OutputFile file(path_, OutputFile::Mode::kUpdate);
    file.write(first_content);
    file.prepare();
    // Unlike a rename, a link leaves the file alone if another owner has just made it.
    if (link(file.draft_.c_str(), file.path_.c_str()) != 0 && errno != EEXIST) file.commit();
  }
  // An owner that replaces the file lets go of the old one, which may be the one opened here.
  for (std::error_code unknown;;) {
    lock_ = lock(path_);
    if (!lock_ ||
        std::filesystem::equivalent(path_, fmt::format("/dev/fd/{}", lock_.number()), unknown) ||
        unknown)
      return;
  }
}

void LockedFile::replace(Bytes content) {
  if (!lock_)
    throw Error("{} is in use by another simulator; stop that one, or name another file", path_);
  OutputFile file(path_, OutputFile::Mode::kUpdate);
  file.write(content);
  file.prepare();
  os::Descriptor next = lock(file.draft_.string());
  file.commit();
  lock_ = std::move(next);
}

// A file system that has no locks is used without.
os::Descriptor LockedFile::lock(const std::string& path) const {
  os::Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (!file) throw Error("cannot open {}: {}", path_, std::strerror(errno));
  if (flock(file.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) return {};
  return file;
}

}  // namespace sysexbench
