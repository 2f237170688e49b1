#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>

#include "cli/console.hpp"
#include "sim/base/event.hpp"

namespace sysexbench::cli {

struct TextOptions {
  bool is_full = false;   ///< abbreviates nothing, and shows every repeat of a finding
  bool is_quiet = false;  ///< no messages
};

/// Prints events as an aligned table.
class TextEvents final : public EventSink {
 public:
  TextEvents(Console& console, TextOptions options) : console_(&console), options_(options) {}
  void on_event(const Event& event) override;

 private:
  void write_device(const Event& event);
  void write_data(const Event& event);
  void write_remark(const Event& event);
  void write_row(const Event& event, std::string_view size, std::string_view rest);

  Console* console_;
  TextOptions options_;
  bool has_heading_ = false;
  std::map<std::pair<Lane, std::string>, std::uint64_t> repeats_;
};

}  // namespace sysexbench::cli
