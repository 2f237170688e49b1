#include "sim/os/input_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "sim/base/error.hpp"
#include "sim/os/interrupt.hpp"

namespace sysexbench {

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      file_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                        : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  struct stat status {};
  if (!file_ || fstat(file_.number(), &status) != 0)
    throw Error("cannot open {}: {}; check the path", name_, std::strerror(errno));
  if (S_ISDIR(status.st_mode)) throw Error("{} is a folder; name a file in it", name_);
  if (S_ISREG(status.st_mode) && path != "-") size_ = status.st_size;
  claim_ = {path == "-" ? "/dev/stdin" : path, FileClaim::Use::kRead};
}

std::size_t InputFile::read_some(std::span<std::uint8_t> into) {
  for (;;) {
    interrupt::check();
    if (!size_ && !os::wait_for_input({file_.number()}, std::chrono::milliseconds{100})[0])
      continue;
    const ssize_t count = read(file_.number(), into.data(), into.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) throw Error("cannot read {}: {}", name_, std::strerror(errno));
  }
}

}  // namespace sysexbench
