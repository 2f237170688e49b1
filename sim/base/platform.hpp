// The few things about files that standard C++ cannot do.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <span>

namespace sysexbench::platform {

/// Returns as soon as there is anything to read: the count, 0 at the end, or -1 with errno set.
std::ptrdiff_t read_some(std::FILE* file, std::span<std::uint8_t> into);

bool sync_to_disk(std::FILE* file);
bool is_terminal(std::FILE* file);
int process_id();

}  // namespace sysexbench::platform
