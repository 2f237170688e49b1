#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace sysexbench {

/// A command cannot run. The text is one line for the user, with the cause and the remedy.
class Error : public std::runtime_error {
 public:
  template <typename... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// An output has failed, so that nothing is gained by going on.
class WriteError : public Error {
 public:
  using Error::Error;
};

}  // namespace sysexbench
