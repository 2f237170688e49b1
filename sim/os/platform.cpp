#include "sim/os/platform.hpp"

#ifdef __APPLE__
#include <mach-o/dyld.h>

#include <array>
#endif
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <process.h>
#else
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>
#endif

#include <cerrno>

namespace sysexbench::platform {

#ifdef _WIN32

std::ptrdiff_t read_some(std::FILE* file, std::span<std::uint8_t> into) {
  _setmode(_fileno(file), _O_BINARY);
  return _read(_fileno(file), into.data(), static_cast<unsigned>(into.size()));
}

bool has_input(std::FILE* /*file*/, std::chrono::milliseconds /*patience*/) { return true; }
bool sync_to_disk(std::FILE* file) { return _commit(_fileno(file)) == 0; }
bool is_terminal(std::FILE* file) { return _isatty(_fileno(file)) != 0; }
int process_id() { return _getpid(); }
QuietStandardError::QuietStandardError() = default;
QuietStandardError::~QuietStandardError() = default;

#else

std::ptrdiff_t read_some(std::FILE* file, std::span<std::uint8_t> into) {
  for (;;) {
    const std::ptrdiff_t count = read(fileno(file), into.data(), into.size());
    if (count >= 0 || errno != EINTR) return count;
  }
}

bool has_input(std::FILE* file, std::chrono::milliseconds patience) {
  pollfd input{fileno(file), POLLIN, 0};
  return poll(&input, 1, static_cast<int>(patience.count())) > 0;
}

bool sync_to_disk(std::FILE* file) { return fsync(fileno(file)) == 0; }
bool is_terminal(std::FILE* file) { return isatty(fileno(file)) != 0; }
int process_id() { return getpid(); }

QuietStandardError::QuietStandardError() {
  // Two threads that overlapped would each put back what the other had set.
  static std::recursive_mutex one_at_a_time;
  lock_ = std::unique_lock(one_at_a_time);
  saved_ = dup(STDERR_FILENO);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDERR_FILENO);
  close(nowhere);
}

QuietStandardError::~QuietStandardError() {
  dup2(saved_, STDERR_FILENO);
  close(saved_);
}

#endif

void become(const std::filesystem::path& program, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), program.string());
  std::vector<char*> words(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) words[i] = arguments[i].data();
  execv(words[0], words.data());
}

std::filesystem::path program_folder() {
#if defined(_WIN32)
  return std::filesystem::path(_pgmptr).parent_path();
#elif defined(__APPLE__)
  std::array<char, 4096> path{};
  auto size = static_cast<std::uint32_t>(path.size());
  _NSGetExecutablePath(path.data(), &size);
  return std::filesystem::weakly_canonical(path.data()).parent_path();
#else
  return std::filesystem::read_symlink("/proc/self/exe").parent_path();
#endif
}

}  // namespace sysexbench::platform
