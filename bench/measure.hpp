// Times whole programs, and prints figures beside their targets.
#pragma once

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include "sim/base/error.hpp"

namespace sysexbench::bench {

inline constexpr const char* kProgram = SYSEXBENCH_PROGRAMS "/sysexbench";

struct Cost {
  double seconds = 0;
  double peak_mebibytes = 0;
};

/// Runs a program with its standard output in a file. Throws Error if it fails.
inline Cost run_once(std::vector<std::string> words, const std::string& output) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  if (std::filesystem::is_regular_file(output)) std::filesystem::remove(output);

  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  int status = posix_spawnp(&child, arguments[0], &files, nullptr, arguments.data(), environ);
  rusage usage{};
  if (status == 0) wait4(child, &status, 0, &usage);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  posix_spawn_file_actions_destroy(&files);
  if (status != 0) throw Error("{} failed with status {}", words[0], status);
  return {elapsed.count(), static_cast<double>(usage.ru_maxrss) / 1024};
}

inline Cost median_of(int runs, const std::vector<std::string>& words, const std::string& output) {
  std::vector<Cost> costs;
  costs.reserve(static_cast<std::size_t>(runs));
  for (int i = 0; i < runs; ++i) costs.push_back(run_once(words, output));
  std::sort(costs.begin(), costs.end(),
            [](Cost left, Cost right) { return left.seconds < right.seconds; });
  return costs[costs.size() / 2];
}

class Scorecard {
 public:
  static void note(std::string_view what, double figure, std::string_view unit) {
    fmt::print("{:<56} {:>10.{}f} {}\n", what, figure,
               figure == std::floor(figure) ? 0
               : figure < 1                 ? 3
                                            : 1,
               unit);
  }
  void at_least(std::string_view what, double figure, std::string_view unit, double target) {
    judge(what, figure, unit, fmt::format("at least {}", target), figure >= target);
  }
  void at_most(std::string_view what, double figure, std::string_view unit, double target) {
    judge(what, figure, unit, fmt::format("at most {}", target), figure <= target);
  }

  int exit_status() const { return has_missed_ ? 1 : 0; }

 private:
  void judge(std::string_view what, double figure, std::string_view unit, std::string_view target,
             bool is_met) {
    note(what, figure, fmt::format("{:<6} {}: {}", unit, target, is_met ? "met" : "MISSED"));
    has_missed_ = has_missed_ || !is_met;
  }

  bool has_missed_ = false;
};

/// For main(): the benchmark's status, or 2 if it could not run.
template <typename Benchmark>
int run_benchmark(Benchmark benchmark) noexcept {
  try {
    Scorecard card;
    benchmark(card);
    return card.exit_status();
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
    return 2;
  }
}

}  // namespace sysexbench::bench
