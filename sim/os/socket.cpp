#include "sim/os/socket.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>

#include <cerrno>
#include <cstring>

#include "sim/base/error.hpp"

namespace sysexbench::os {
namespace {

void switch_on(const Descriptor& socket, int level, int option) {
  const int on = 1;
  setsockopt(socket.number(), level, option, &on, sizeof on);
}

void never_wait(const Descriptor& socket) {
  fcntl(socket.number(), F_SETFD, FD_CLOEXEC);
  fcntl(socket.number(), F_SETFL, O_NONBLOCK);
}

bool is_only_a_pause() { return errno == EAGAIN || errno == EINTR; }

}  // namespace

bool Connection::receive(ByteVector& into) const {
  std::array<std::uint8_t, 16384> buffer;  // left uninitialised: this runs for every transfer
  const ssize_t size = recv(descriptor(), buffer.data(), buffer.size(), 0);
  if (size <= 0) return size < 0 && is_only_a_pause();
  append(into, Bytes(buffer).first(static_cast<std::size_t>(size)));
  return true;
}

bool Connection::send(ByteVector& from) const {
  if (from.empty()) return true;
  const ssize_t size = ::send(descriptor(), from.data(), from.size(), MSG_NOSIGNAL);
  if (size < 0) return is_only_a_pause();
  from.erase(from.begin(), from.begin() + size);
  return true;
}

Listener::Listener(const std::string& address, std::uint16_t port) {
  sockaddr_in place{};
  place.sin_family = AF_INET;
  place.sin_port = htons(port);
  if (inet_pton(AF_INET, address.c_str(), &place.sin_addr) != 1)
    throw Error("'{}' is not an IPv4 address, such as 127.0.0.1", address);
  socket_ = Descriptor(socket(AF_INET, SOCK_STREAM, 0));
  switch_on(socket_, SOL_SOCKET, SO_REUSEADDR);
  socklen_t size = sizeof place;
  auto* const name = reinterpret_cast<sockaddr*>(&place);
  if (bind(descriptor(), name, size) != 0 || listen(descriptor(), SOMAXCONN) != 0 ||
      getsockname(descriptor(), name, &size) != 0) {
    throw Error("cannot listen on {}:{}: {}; choose another port", address, port,
                std::strerror(errno));
  }
  never_wait(socket_);
  port_ = ntohs(place.sin_port);
}

std::optional<Connection> Listener::accept() const {
  Descriptor accepted(::accept(descriptor(), nullptr, nullptr));
  if (!accepted) return std::nullopt;
  never_wait(accepted);
  switch_on(accepted, IPPROTO_TCP, TCP_NODELAY);
  return Connection(std::move(accepted));
}

}  // namespace sysexbench::os
