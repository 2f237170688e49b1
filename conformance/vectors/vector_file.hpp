// A vector file as it was written; docs/vectors.md has the language.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace sysexbench::conformance {

inline constexpr std::string_view kVectorMagic = "sysexbench-vectors";
inline constexpr unsigned kVectorVersion = 1;

/// In the order of Demand, and of Loopback.
inline constexpr std::array<std::string_view, 4> kDemandKeywords{"expect", "prefer", "allow",
                                                                 "maybe"};
inline constexpr std::array<std::string_view, 3> kLoopbackModes{"off", "on", "stream"};

enum class Level : std::uint8_t { kMust, kShould, kEngine };
std::string_view name_of(Level level);

struct Statement {
  std::size_t line = 0;
  std::string keyword;
  std::string rest;
  std::vector<Statement> body{};  ///< of for, batch and interleave
};

struct Case {
  std::string id;
  Level level = Level::kMust;
  std::string rule;
  std::string harm;
  std::string basis;  ///< the standard or the host that demands it
  std::string file;
  std::size_t line = 0;

  std::vector<Statement> needs;
  std::vector<Statement> sweeps;
  std::vector<Statement> steps;
};

/// Throws Error with the file, the line and the cause of the first mistake.
std::vector<Case> parse_vectors(std::string_view text, const std::string& file);

}  // namespace sysexbench::conformance
