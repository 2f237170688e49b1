// Turns the lines of a log into transfers.
#pragma once

#include "sim/formats/logged_line.hpp"
#include "sim/formats/reader.hpp"

namespace sysexbench {

class Log {
 public:
  virtual ~Log() = default;

  /// Nothing at the end. Throws Error.
  virtual std::optional<LoggedLine> next() = 0;
  virtual Reading reading() const = 0;

  /// Called once, after the last message.
  virtual void warn(EventSink& /*notes*/, Duration /*time*/) const {}
  /// For a log that has ended without a message.
  virtual Error why_empty() const = 0;
};

std::unique_ptr<Reader> read_log(std::unique_ptr<Log> log, std::string name,
                                 const ReadOptions& options, EventSink& notes);

}  // namespace sysexbench
