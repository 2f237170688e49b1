#pragma once

#include "sim/decode/patch.hpp"
#include "sim/os/output_file.hpp"

namespace sysexbench {

/// Dumps on their way to a .syx file.
class PatchBackup {
 public:
  PatchBackup(const std::string& path, DumpRules rules) : file_(path), rules_(std::move(rules)) {}

  void add(const Dump& dump);

  /// Whether every patch is blank, and the file holds something else. So it goes when the
  /// simulator has answered in place of the instrument.
  bool would_wipe_file() const;

  void commit() { file_.commit(); }

 private:
  OutputFile file_;
  DumpRules rules_;
  bool is_blank_ = true;
};

}  // namespace sysexbench
