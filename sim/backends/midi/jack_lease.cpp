#include "sim/backends/midi/jack_lease.hpp"

#ifdef SYSEXBENCH_HAS_JACK
#include <jack/jack.h>

#include <atomic>
#include <mutex>

#include "sim/backends/midi/midi_system.hpp"
#include "sim/base/error.hpp"
#include "sim/os/terminal.hpp"
#endif

namespace sysexbench {

#ifdef SYSEXBENCH_HAS_JACK

namespace {

// A client with no ports, which all the leases share.
struct Lookout {
  void open() {
    client = jack_client_open(std::string(kOwnClient).c_str(), JackNoStartServer, nullptr);
    if (client == nullptr) throw Error("jack: no server is running");
    has_server_gone = false;
    jack_on_shutdown(
        client, [](void* self) { static_cast<Lookout*>(self)->has_server_gone = true; }, this);
    jack_activate(client);
  }

  // Also fails if the server has thrown out another client of this process, to the same effect.
  bool gets_an_answer() const {
    char* answer = jack_get_uuid_for_client_name(client, jack_get_client_name(client));
    const bool has_come = answer != nullptr;
    jack_free(answer);
    return has_come;
  }

  std::mutex mutex;
  std::size_t leases = 0;
  jack_client_t* client = nullptr;
  std::atomic<bool> has_server_gone = false;
};

Lookout lookout;

}  // namespace

JackLease::JackLease(const std::string& system) : is_held_(system == "jack") {
  if (!is_held_) return;
  const std::lock_guard lock(lookout.mutex);
  const os::QuietStandardError quiet;
  if (lookout.leases == 0) {
    lookout.open();
  } else if (lookout.has_server_gone || !lookout.gets_an_answer()) {
    lookout.has_server_gone = true;
    throw Error("the JACK server has stopped");
  }
  ++lookout.leases;
}

JackLease::~JackLease() {
  if (!is_held_) return;
  const std::lock_guard lock(lookout.mutex);
  if (--lookout.leases == 0) jack_client_close(lookout.client);
}

bool JackLease::has_server_gone() const { return is_held_ && lookout.has_server_gone; }

#else

JackLease::JackLease(const std::string& /*system*/) {}
JackLease::~JackLease() = default;
bool JackLease::has_server_gone() const { return is_held_; }

#endif

}  // namespace sysexbench
