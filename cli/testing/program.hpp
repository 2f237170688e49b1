// Test support: runs the real program through a shell, as a user does.
#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "sim/base/text.hpp"
#include "sim/testing/files.hpp"

namespace sysexbench::testing {

inline std::string in_quotes(const std::string& word) { return "'" + word + "'"; }

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  /// The JSONL objects of one type, or all.
  std::vector<nlohmann::json> json(std::string_view type = {}) const {
    std::vector<nlohmann::json> objects;
    for (const std::string_view line : split(trim(out), '\n')) {
      nlohmann::json object = nlohmann::json::parse(line);
      if (type.empty() || object.at("type") == type) objects.push_back(std::move(object));
    }
    return objects;
  }

  /// The one line with which a command that could not run ends, or a description of what else
  /// happened.
  std::string refusal() const {
    const std::string last =
        err.substr(err.starts_with("sysexbench: talking to") ? err.find('\n') + 1 : 0);
    const bool is_one_line = split(last, '\n').size() == 2;
    return status == 2 && is_one_line ? last : "not refused: status " + std::to_string(status);
  }
};

/// The built programs are on the path.
inline Outcome shell(const std::string& command) {
  const TemporaryFolder folder;
  const std::string line = "PATH='" SYSEXBENCH_PROGRAMS "':\"$PATH\"; (" + command +
                           ") </dev/null >" + in_quotes(folder / "out") + " 2>" +
                           in_quotes(folder / "err");
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, text_in(folder / "out"),
          text_in(folder / "err")};
}

inline Outcome run(const std::string& arguments) { return shell("sysexbench " + arguments); }

}  // namespace sysexbench::testing
