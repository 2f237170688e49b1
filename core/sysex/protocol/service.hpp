// Public. One protocol, or one command, on the device's side.
#pragma once

#include "sysex/message.hpp"
#include "sysex/protocol/message_writer.hpp"

namespace sysex {

struct Request {
  Cable cable{};
  Part part = Part::kWhole;
  Bytes bytes;
  Ticks now = 0;
  std::uint32_t round = 0;  ///< how many replies to this request have been written so far
};

enum class Served : std::uint8_t {
  kNotMine,  ///< the next service is asked
  kDone,
  kAgain,  ///< call again with the same request: there is more to say, or something to wait for
};

/// Add it to a Dispatcher, which then does all the waiting for the endpoint.
class Service {
 public:
  /// Runs in the main loop. `reply` is empty, and what is written to it goes to the asking cable:
  /// a whole message, or the next piece of a long SysEx. If that cannot be sent, the request is
  /// over, whatever was returned.
  virtual Served serve(const Request& request, MessageWriter& reply) = 0;

  /// As for a Handler.
  virtual bool claims(Bytes /*head*/) const { return false; }
  virtual void on_bus_reset() {}

  /// The request for which it has returned Served::kAgain will not come again. It is the first
  /// to be asked about the next.
  virtual void on_given_up() {}

 protected:
  ~Service() = default;

 private:
  friend class Dispatcher;
  Service* next_ = nullptr;
};

}  // namespace sysex
