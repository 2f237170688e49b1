// TCP, without ever waiting.
#pragma once

#include <optional>
#include <string>

#include "sim/base/bytes.hpp"
#include "sim/os/descriptor.hpp"

namespace sysexbench::os {

class Connection {
 public:
  explicit Connection(Descriptor socket) : socket_(std::move(socket)) {}

  /// Appends what has arrived. Returns false once the connection is over.
  bool receive(ByteVector& into) const;
  /// Takes from the front as much as can go now. Returns false once the connection is over.
  bool send(ByteVector& from) const;

  int descriptor() const { return socket_.number(); }

 private:
  Descriptor socket_;
};

class Listener {
 public:
  /// Port 0 takes any that is free. Throws Error.
  Listener(const std::string& address, std::uint16_t port);

  std::optional<Connection> accept() const;

  std::uint16_t port() const { return port_; }
  int descriptor() const { return socket_.number(); }

 private:
  Descriptor socket_;
  std::uint16_t port_ = 0;
};

}  // namespace sysexbench::os
