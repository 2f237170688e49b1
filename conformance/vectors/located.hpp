// Gives a mistake the file and the line in which it stands.
#pragma once

#include "conformance/vectors/line_reader.hpp"
#include "conformance/vectors/vector_file.hpp"

namespace sysexbench::conformance {

template <typename Action>
auto at_line(const Case& within, const Statement& statement, Action action) {
  try {
    return action();
  } catch (const OutOfReach&) {
    throw;
  } catch (const Error& error) {
    throw Error("{}:{}: {}", within.file, statement.line, error.what());
  }
}

/// The same without a target, when a value out of range proves nothing.
template <typename Action>
void check_line(const Case& within, const Statement& statement, Action action) {
  at_line(within, statement, [&] {
    try {
      action();
    } catch (const ValueError&) {
      return;
    }
  });
}

}  // namespace sysexbench::conformance
