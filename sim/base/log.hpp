// The spdlog log of drops, timeouts and injected faults. It is silent until configured.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <utility>

namespace sysexbench::log {

/// `file`, if not empty, is appended to. Throws Error if it cannot be opened.
void configure(bool to_standard_error, const std::string& file);

bool is_enabled();

enum class Level { kInfo, kWarning };
void write(Level level, std::string_view text);

template <typename... Args>
void info(fmt::format_string<Args...> format, Args&&... args) {
  if (is_enabled()) write(Level::kInfo, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void warning(fmt::format_string<Args...> format, Args&&... args) {
  if (is_enabled()) write(Level::kWarning, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace sysexbench::log
