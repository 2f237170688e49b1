#include "sim/os/subprocess.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <thread>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/os/interrupt.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration): not every unistd.h has it

namespace sysexbench {
namespace {

using WallClock = std::chrono::steady_clock;

constexpr std::size_t kReadEnd = 0;
constexpr std::size_t kWriteEnd = 1;
constexpr std::size_t kLongestLine = std::size_t{1024} * 1024;
constexpr std::size_t kPipeReadSize = 4096;
constexpr std::size_t kErrorTailSize = 1024;

void close_end(int& end) {
  if (end >= 0) close(std::exchange(end, -1));
}

// Closes the pipe at its end of file.
std::string read_from(int& end) {
  std::array<char, kPipeReadSize> buffer;  // left uninitialised: this runs for every reply
  const ssize_t size = read(end, buffer.data(), buffer.size());
  if (size == 0 || (size < 0 && errno != EINTR)) close_end(end);
  return {buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

bool has_ended(int id) {
  siginfo_t info{};
  // Not reaped yet, so that the id of its process group stays ours.
  return waitid(P_PID, static_cast<id_t>(id), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
         info.si_pid != 0;
}

std::string describe_ending(int status) {
  constexpr int kShellSignalBase = 128;
  const int code = WIFSIGNALED(status) ? kShellSignalBase + WTERMSIG(status) : WEXITSTATUS(status);
  if (code > kShellSignalBase && code < kShellSignalBase + NSIG) {
    return fmt::format("was killed ({})", strsignal(code - kShellSignalBase));
  }
  return fmt::format("exited with status {}", code);
}

}  // namespace

std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char letter : text)
    word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return word + "'";
}

Subprocess::Subprocess(const std::string& command) {
  for (Pipe* ends : {&input_, &output_, &errors_}) {
    if (pipe(ends->data()) != 0) {
      close_pipes();
      throw Error("cannot make a pipe: {}", std::strerror(errno));
    }
    for (const int end : *ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  }
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input_[kReadEnd], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, output_[kWriteEnd], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, errors_[kWriteEnd], STDERR_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  std::array<std::string, 3> words{"sh", "-c", command};
  const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
  const int error = posix_spawn(&id_, "/bin/sh", &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) {
    close_pipes();
    throw Error("cannot start /bin/sh: {}", std::strerror(error));
  }
  // The read end of its input stays open here, so that writing to a dead child is no SIGPIPE.
  close_end(output_[kWriteEnd]);
  close_end(errors_[kWriteEnd]);
  fcntl(input_[kWriteEnd], F_SETFL, O_NONBLOCK);
}

Subprocess::~Subprocess() {
  try {
    stop(Millis{1000});
  } catch (const std::exception&) {  // only the log can fail, and there is nobody to tell
    close_pipes();
  }
}

bool Subprocess::write_line(std::string line) {
  line += '\n';
  return write(input_[kWriteEnd], line.data(), line.size()) == static_cast<ssize_t>(line.size());
}

Subprocess::Outcome Subprocess::read_line(std::string& line, Millis patience) {
  const WallClock::time_point deadline = WallClock::now() + patience;
  for (;;) {
    const std::size_t end = unread_.find('\n');
    if (end != std::string::npos || unread_.size() > kLongestLine) {
      line = unread_.substr(0, end);
      unread_.erase(0, line.size() + 1);
      return Outcome::kLine;
    }
    if (output_[kReadEnd] < 0) return Outcome::kEnded;
    interrupt::check();
    const auto left = std::chrono::ceil<Millis>(deadline - WallClock::now());
    if (left <= Millis{}) return Outcome::kSilent;
    collect(left);
  }
}

// Returns false if neither pipe had anything.
bool Subprocess::collect(Millis patience) {
  std::array<pollfd, 2> ends{{{output_[kReadEnd], POLLIN, 0}, {errors_[kReadEnd], POLLIN, 0}}};
  if (poll(ends.data(), ends.size(), static_cast<int>(patience.count())) <= 0) return false;
  if (ends[0].revents != 0) unread_ += read_from(output_[kReadEnd]);
  if (ends[1].revents != 0) {
    const std::string text = read_from(errors_[kReadEnd]);
    for (const std::string_view line : split(trim(text), '\n')) {
      if (!line.empty()) log::info("adapter: {}", printable(line));
    }
    error_tail_ += text;
    error_tail_.erase(0, error_tail_.size() - std::min(error_tail_.size(), kErrorTailSize));
  }
  return true;
}

std::string Subprocess::stop(Millis patience) {
  if (id_ == 0) return "has ended";
  close_end(input_[kWriteEnd]);
  const WallClock::time_point deadline = WallClock::now() + patience;
  while (!has_ended(id_) && WallClock::now() < deadline) {
    if (!collect({})) std::this_thread::sleep_for(std::chrono::microseconds(200));
    unread_.clear();
  }
  const bool has_ended_by_itself = has_ended(id_);
  kill(-id_, SIGKILL);
  int status = 0;
  waitpid(std::exchange(id_, 0), &status, 0);
  constexpr int kReadsThatEmptyAPipe = 17;
  for (int i = 0; i < kReadsThatEmptyAPipe && collect({}); ++i) unread_.clear();
  close_pipes();
  return has_ended_by_itself ? describe_ending(status) : "closed its output";
}

std::string Subprocess::last_words() const {
  constexpr std::size_t kLines = 3;
  std::vector<std::string> lines;
  for (const std::string_view line : split(error_tail_, '\n')) {
    if (!trim(line).empty()) lines.emplace_back(trim(line));
    if (lines.size() > kLines) lines.erase(lines.begin());
  }
  return join(lines, " | ");
}

void Subprocess::close_pipes() {
  for (Pipe* ends : {&input_, &output_, &errors_}) {
    for (int& end : *ends) close_end(end);
  }
}

}  // namespace sysexbench
