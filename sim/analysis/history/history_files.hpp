// A history from a file, and into one. All of these throw Error.
#pragma once

#include "sim/analysis/history/history.hpp"
#include "sim/formats/byte_source.hpp"

namespace sysexbench {

/// Gives `publish` what there is so far, every so often and at the end. After damage, all that
/// stood before it is published first. `publish` may throw, to cancel.
void read_history(ByteSource& source, const AnalyzerConfig& firmware,
                  const std::function<void(Snapshot)>& publish);

void save_as_pcapng(const History& history, const std::string& path);

/// The whole SysEx among the entries.
void save_as_syx(const History& history, const std::vector<Index>& entries,
                 const std::string& path);

/// The packets of the entries, each once, in the order and at the times at which they crossed.
void for_each_transfer_of(const History& history, const std::vector<Index>& entries,
                          const std::function<void(const Transfer&)>& visit);

}  // namespace sysexbench
