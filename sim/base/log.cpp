#include "sim/base/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/basic_file_sink.h>
#include <spdlog/sinks/stdout_color_sinks.h>

#include <memory>
#include <vector>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace sysexbench::log {
namespace {

std::unique_ptr<spdlog::logger> logger;

}  // namespace

void configure(bool to_standard_error, const std::string& file) {
  logger.reset();
  std::vector<spdlog::sink_ptr> sinks;
  if (to_standard_error) sinks.push_back(std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
  try {
    if (!file.empty()) sinks.push_back(std::make_shared<spdlog::sinks::basic_file_sink_mt>(file));
  } catch (const spdlog::spdlog_ex&) {
    throw Error("cannot write the log to {}; choose another --log-file", file);
  }
  if (sinks.empty()) return;
  logger = std::make_unique<spdlog::logger>("sysexbench", sinks.begin(), sinks.end());
  logger->set_pattern("%Y-%m-%d %H:%M:%S.%e %^%-7l%$ %v");
  logger->flush_on(spdlog::level::info);
}

bool is_enabled() { return logger != nullptr; }

void write(Level level, std::string_view text) {
  if (!logger) return;
  logger->log(level == Level::kInfo ? spdlog::level::info : spdlog::level::warn, printable(text));
}

}  // namespace sysexbench::log
