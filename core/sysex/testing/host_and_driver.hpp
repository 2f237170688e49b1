// Test support: a USB driver and a host behind the port functions of the C API, on virtual time.
#pragma once

#include <array>
#include <deque>
#include <functional>
#include <optional>

#include "sysex/sysex_engine.h"
#include "sysex/testing/text.hpp"

namespace sysex::testing {

enum class Driver : std::uint8_t {
  kByTransfer,
  kByPacket,
  kTransfersRegardless,  ///< arms OUT again whatever the engine says
  kPacketsRegardless,    ///< likewise, and never asks
};

/// Making one starts the engine anew. There can be only one at a time.
class HostAndDriver {
 public:
  explicit HostAndDriver(Driver driver = Driver::kByTransfer);
  ~HostAndDriver();
  HostAndDriver(const HostAndDriver&) = delete;
  HostAndDriver& operator=(const HostAndDriver&) = delete;

  void send(std::size_t cable, const Buffer& message);
  void send_packets(const Buffer& packets);

  /// The host forgets what it has not sent or received whole.
  void reset_bus();

  /// Time passes, and one transfer goes each way if it can.
  void let_bus_run(std::uint64_t microseconds);

  /// The same, with a round of the main loop after each step.
  void run(std::uint64_t milliseconds, std::uint64_t step_us = 500);

  std::uint64_t now_ms() const { return now_us / 1000; }
  bool has_sent_all() const { return unsent_.empty(); }
  bool is_in_busy() const { return in_flight_.has_value(); }

  bool is_reading = true;
  bool is_out_armed = true;
  std::uint64_t now_us = 0;
  std::function<void()> in_main_loop;
  std::function<void()> while_waiting;

  /// Whole messages for each cable. A SysEx that never got its F7 is not among them.
  std::array<std::vector<Buffer>, SYSEX_CABLES> received;
  /// Those whose first packet the device has taken.
  std::size_t messages_begun = 0;

  // The port's side.
  void transmit(Bytes transfer);
  std::uint32_t lock_depth = 0;

 private:
  void read_in();
  void write_out();

  Driver driver_;
  std::deque<std::uint8_t> unsent_;
  std::optional<Bytes> in_flight_;
  std::array<Buffer, SYSEX_CABLES> unfinished_;
};

/// Of the kinds that count messages.
std::uint32_t all_losses();

}  // namespace sysex::testing
