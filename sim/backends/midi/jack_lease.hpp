// Notices that the JACK server has gone, which RtMidi does not.
#pragma once

#include <string>

namespace sysexbench {

/// Held for as long as a JACK client lives. Once the server has gone, libjack frees all the clients
/// of a process as soon as it opens another, and RtMidi would go on using them. So no new lease is
/// given until the old ones have been given back.
class JackLease {
 public:
  /// Throws Error without a server. For any other `system` than JACK it does nothing.
  explicit JackLease(const std::string& system);
  JackLease(const JackLease&) = delete;
  JackLease& operator=(const JackLease&) = delete;
  ~JackLease();

  bool has_server_gone() const;

 private:
  bool is_held_ = false;
};

}  // namespace sysexbench
