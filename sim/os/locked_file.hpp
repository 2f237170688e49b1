#pragma once

#include <string>

#include "sim/base/bytes.hpp"
#include "sim/os/descriptor.hpp"

namespace sysexbench {

/// A file that one owner keeps up to date. While this lives, there is no second owner and no
/// OutputFile replaces it, in this program or another. Every failure throws Error.
class LockedFile {
 public:
  /// A file that does not exist is made, with `first_content`.
  LockedFile(std::string path, Bytes first_content);

  /// Whole or not at all.
  void replace(Bytes content);

 private:
  os::Descriptor lock(const std::string& path) const;

  std::string path_;
  os::Descriptor lock_;
};

}  // namespace sysexbench
