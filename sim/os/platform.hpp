// The few things about files that standard C++ cannot do.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <mutex>
#include <span>
#include <string>
#include <vector>

namespace sysexbench::platform {

/// Returns as soon as there is anything to read: the count, 0 at the end, or -1 with errno set.
std::ptrdiff_t read_some(std::FILE* file, std::span<std::uint8_t> into);

/// Whether read_some() would return at once, now or within `patience`.
bool has_input(std::FILE* file, std::chrono::milliseconds patience);

bool sync_to_disk(std::FILE* file);
bool is_terminal(std::FILE* file);
int process_id();

/// While it lives, what libraries print to standard error by themselves is thrown away.
class QuietStandardError {
 public:
  QuietStandardError();
  ~QuietStandardError();
  QuietStandardError(const QuietStandardError&) = delete;
  QuietStandardError& operator=(const QuietStandardError&) = delete;

 private:
  std::unique_lock<std::recursive_mutex> lock_;
  int saved_ = -1;
};

/// Replaces this program by another. Returns only if that cannot be started.
void become(const std::filesystem::path& program, std::vector<std::string> arguments);

/// Where this program lies, and its companions with it.
std::filesystem::path program_folder();

}  // namespace sysexbench::platform
