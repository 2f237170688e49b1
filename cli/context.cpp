#include "cli/context.hpp"

#include "sim/base/error.hpp"

namespace sysexbench::cli {

void add_output_options(Command& command, Context& context) {
  command.section("Output");
  command.option("--format", "text|jsonl", "Results for people (the default) or for programs",
                 [&](const std::string& format) {
                   if (format != "text" && format != "jsonl")
                     throw Error("'{}' is not a format; choose text or jsonl", format);
                   context.is_jsonl = format == "jsonl";
                 });
  command.option("--color", "auto|always|never", "By default, colour on a terminal only",
                 [&](const std::string& when) {
                   if (when != "auto" && when != "always" && when != "never")
                     throw Error("'{}' is not auto, always or never", when);
                   if (when != "auto") context.console.set_coloured(when == "always");
                 });
  command.flag("-v,--verbose", "Log drops, timeouts and injected faults to standard error",
               context.is_verbose);
  command.option("--log-file", "FILE", "Append that log to a file", context.log_file);
}

void add_bus_options(Command& command, BusOptions& options) {
  command.option(
      "--host", "HOST",
      "Behave as linux, macos, windows or a fragile host; raw (the default) changes nothing",
      [&](const std::string& name) { options.host = parse_host(name); });
  command.option("--fault", "KIND[=CHANCE][,at=N][,ms=N][,dir=in]",
                 "Inject lose, repeat, reorder, corrupt, cut, delay, stop-reading, reset, "
                 "slow-consumer or tick-wrap; may be repeated",
                 [&](const std::string& text) { options.faults.push_back(parse_fault(text)); });
  command.number("--seed", "N", "The same seed gives the same faults (default 1)", options.seed, 0,
                 UINT64_MAX);
}

}  // namespace sysexbench::cli
