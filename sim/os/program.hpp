// This program and its companions.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sysexbench::os {

/// Replaces this program by another. Returns only if that cannot be started.
void become(const std::filesystem::path& program, std::vector<std::string> arguments);

/// Where this program lies, and its companions with it.
std::filesystem::path program_folder();

}  // namespace sysexbench::os
