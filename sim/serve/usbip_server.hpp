#pragma once

#include <list>

#include "sim/os/socket.hpp"
#include "sim/serve/usbip_device.hpp"

namespace sysexbench {

/// Offers a target over USB/IP, to one client at a time. A client that misbehaves loses its
/// connection, and nothing else happens.
class UsbipServer {
 public:
  using Reporter = std::function<void(const std::string&)>;

  /// Port 0 takes any that is free. Throws Error.
  UsbipServer(Target& target, const std::string& address, std::uint16_t port, Reporter report);

  std::uint16_t port() const { return listener_.port(); }

  /// Waits up to a millisecond for the clients, and keeps the target's time with the wall clock.
  void serve_a_moment();

 private:
  using Clock = std::chrono::steady_clock;

  struct Client {
    explicit Client(os::Connection accepted) : connection(std::move(accepted)) {}

    os::Connection connection;
    Clock::time_point connected_at = Clock::now();
    ByteVector input{};
    ByteVector output{};
    std::optional<UsbipDevice> device{};
    bool closes_when_sent = false;
  };

  void accept_client();
  bool serve(Client& client, bool is_readable, Duration passed);
  void answer_request(Client& client);

  Target* target_;
  Reporter report_;
  os::Listener listener_;
  std::list<Client> clients_;
  Clock::time_point served_at_ = Clock::now();
};

}  // namespace sysexbench
