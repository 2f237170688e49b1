#include "sim/os/interrupt.hpp"

#include <atomic>
#include <csignal>

#include "sim/base/error.hpp"

namespace sysexbench::interrupt {
namespace {

std::atomic<bool> has_request{false};

void on_signal(int signal) {
  has_request = true;
  static_cast<void>(std::signal(signal, SIG_DFL));
}

}  // namespace

void watch() {
  for (const int signal : {SIGINT, SIGTERM}) static_cast<void>(std::signal(signal, on_signal));
#ifdef SIGHUP
  // A closed terminal or pipe must not end the program before it has put things back, either.
  // Under nohup, it is not to end it at all.
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) static_cast<void>(std::signal(SIGHUP, on_signal));
  static_cast<void>(std::signal(SIGPIPE, [](int) { has_request = true; }));
#endif
}

bool is_requested() { return has_request; }

void check() {
  if (is_requested()) throw Error("interrupted");
}

}  // namespace sysexbench::interrupt
