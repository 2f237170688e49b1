// Where cases come from: the suite that is built in, and the user's own files.
#pragma once

#include <span>

#include "conformance/vectors/vector_file.hpp"

namespace sysexbench::conformance {

struct ShippedFile {
  std::string_view name;
  std::string_view text;
};

/// The build makes this of the files in vectors/.
std::span<const ShippedFile> shipped_files();

/// Each path is a file, or a folder whose .vec files are read at any depth. With no path, the
/// shipped suite. Throws Error for a mistake in any of them.
std::vector<Case> load_cases(const std::vector<std::string>& paths = {});

/// Those that one of the globs selects. Throws Error for a glob that selects none.
std::vector<Case> select_cases(std::vector<Case> cases, const std::vector<std::string>& globs);

/// A glob selects the ids that it matches, and all below them.
bool selects(std::string_view glob, std::string_view id);

}  // namespace sysexbench::conformance
