#include "cli/target_options.hpp"

#include "sim/base/text.hpp"

namespace sysexbench::cli {

std::string TargetChoice::only() const {
  if (names.size() > 1) throw Error("this command works on one --target at a time");
  return all().front();
}

void add_target_options(Command& command, TargetChoice& choice) {
  command.section("Target");
  command.option("--target", "T", "sim (the default) or exec:COMMAND",
                 [&](const std::string& name) { choice.names.push_back(name); });
  command.option("--reply-timeout", "MS", "How long an adapter may take over a line (default 5000)",
                 [&](const std::string& text) {
                   choice.options.reply_timeout = Millis(Command::parse_number(text, 1, 3'600'000));
                 });
}

void add_declare_option(Command& command, TargetChoice& choice) {
  command.option("--declare", "KEY=VALUE",
                 "Give or overrule cables, max_sysex, timeout_ms, protocols, engine or echo",
                 [&](const std::string& text) {
                   for (const std::string_view fact : words_of(text)) {
                     Declaration trial;
                     if (!declare(trial, fact))
                       throw Error("'{}' has no known key; see --help", fact);
                     choice.facts.emplace_back(fact);
                   }
                 });
}

}  // namespace sysexbench::cli
