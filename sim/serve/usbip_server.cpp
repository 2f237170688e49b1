#include "sim/serve/usbip_server.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <unistd.h>

#include <cstring>

#include "sim/base/limits.hpp"

namespace sysexbench {
namespace {

constexpr std::uint16_t kUsbipVersion = 0x0111;
constexpr std::uint16_t kIsRequest = 0x8000;
constexpr std::uint16_t kImport = 0x0003;
constexpr std::uint16_t kListDevices = 0x0005;
constexpr std::size_t kRequestSize = 8;
constexpr std::size_t kBusIdSize = 32;

constexpr std::size_t kMostClients = 16;
constexpr std::chrono::seconds kTimeToAsk{10};

void switch_on(int socket, int level, int option) {
  const int on = 1;
  setsockopt(socket, level, option, &on, sizeof on);
}

bool is_only_a_pause() { return errno == EAGAIN || errno == EINTR; }

}  // namespace

UsbipServer::UsbipServer(Target& target, const std::string& address, std::uint16_t port,
                         Reporter report)
    : target_(&target), report_(std::move(report)) {
  sockaddr_in place{};
  place.sin_family = AF_INET;
  place.sin_port = htons(port);
  if (inet_pton(AF_INET, address.c_str(), &place.sin_addr) != 1)
    throw Error("'{}' is not an IPv4 address, such as 127.0.0.1", address);
  socket_ = socket(AF_INET, SOCK_STREAM, 0);
  fcntl(socket_, F_SETFD, FD_CLOEXEC);
  switch_on(socket_, SOL_SOCKET, SO_REUSEADDR);
  socklen_t size = sizeof place;
  auto* const name = reinterpret_cast<sockaddr*>(&place);
  if (bind(socket_, name, size) != 0 || listen(socket_, SOMAXCONN) != 0 ||
      getsockname(socket_, name, &size) != 0) {
    const std::string cause = std::strerror(errno);
    close(socket_);
    throw Error("cannot listen on {}:{}: {}; choose another port", address, port, cause);
  }
  fcntl(socket_, F_SETFL, O_NONBLOCK);
  port_ = ntohs(place.sin_port);
}

UsbipServer::~UsbipServer() {
  for (const Client& client : clients_) close(client.socket);
  close(socket_);
}

void UsbipServer::serve_a_moment() {
  std::vector<pollfd> sockets{{socket_, POLLIN, 0}};
  for (const Client& client : clients_) sockets.push_back({client.socket, POLLIN, 0});
  poll(sockets.data(), sockets.size(), clients_.empty() ? 50 : 1);
  const auto passed = std::chrono::duration_cast<Duration>(Clock::now() - served_at_);
  served_at_ += passed;

  auto ready = sockets.begin();
  clients_.remove_if([&](Client& client) {
    try {
      if (serve(client, (++ready)->revents != 0, passed)) return false;
      if (client.device) report_("the device was detached");
    } catch (const Error& error) {
      report_(fmt::format("a connection was closed: {}", error.what()));
    }
    close(client.socket);
    return true;
  });
  if (sockets[0].revents != 0) accept_client();
}

void UsbipServer::accept_client() {
  const int accepted = accept(socket_, nullptr, nullptr);
  if (accepted < 0) return;
  // The oldest that has asked for nothing makes way, so that idlers cannot keep others out.
  if (clients_.size() == kMostClients) {
    const auto idler = std::find_if(clients_.begin(), clients_.end(),
                                    [](const Client& client) { return !client.device; });
    close(idler->socket);
    clients_.erase(idler);
  }
  fcntl(accepted, F_SETFL, O_NONBLOCK);
  switch_on(accepted, IPPROTO_TCP, TCP_NODELAY);
  clients_.emplace_back().socket = accepted;
}

// Returns false once the connection is over.
bool UsbipServer::serve(Client& client, bool is_readable, Duration passed) {
  if (client.device) client.device->advance(passed);
  if (is_readable && !client.closes_when_sent) {
    std::array<std::uint8_t, 16384> buffer;  // left uninitialised: this runs for every transfer
    const ssize_t size = recv(client.socket, buffer.data(), buffer.size(), 0);
    if (size == 0 || (size < 0 && !is_only_a_pause())) return false;
    append(client.input, Bytes(buffer).first(static_cast<std::size_t>(std::max<ssize_t>(size, 0))));
    if (!client.device) answer_request(client);
    if (client.device) client.device->take_commands(client.input);
  }
  if (!client.output.empty()) {
    const ssize_t size =
        ::send(client.socket, client.output.data(), client.output.size(), MSG_NOSIGNAL);
    if (size < 0 && !is_only_a_pause()) return false;
    client.output.erase(client.output.begin(), client.output.begin() + std::max<ssize_t>(size, 0));
  }
  if (client.output.size() > kMaxRecordBytes) throw Error("it does not read its replies");
  if (!client.device && Clock::now() - client.connected_at > kTimeToAsk)
    throw Error("it asked for nothing");
  return !client.closes_when_sent || !client.output.empty();
}

void UsbipServer::answer_request(Client& client) {
  constexpr std::uint32_t kBusy = 2;
  constexpr std::uint32_t kNoSuchDevice = 4;
  if (client.input.size() < kRequestSize) return;
  const auto code = load<std::uint16_t>(client.input, 2, ByteOrder::kBig);
  if (load<std::uint16_t>(client.input, 0, ByteOrder::kBig) != kUsbipVersion ||
      (code != (kIsRequest | kImport) && code != (kIsRequest | kListDevices))) {
    throw Error("it does not speak USB/IP 1.1.1");
  }
  const bool imports = code == (kIsRequest | kImport);
  if (imports && client.input.size() < kRequestSize + kBusIdSize) return;

  std::uint32_t status = 0;
  if (imports) {
    const std::string_view id = as_text(Bytes(client.input).subspan(kRequestSize, kBusIdSize));
    if (std::any_of(clients_.begin(), clients_.end(),
                    [](const Client& each) { return each.device.has_value(); }))
      status = kBusy;
    if (id.substr(0, id.find('\0')) != UsbipDevice::kBusId) status = kNoSuchDevice;
    client.input.erase(client.input.begin(), client.input.begin() + kRequestSize + kBusIdSize);
  }
  put(client.output, kUsbipVersion, ByteOrder::kBig);
  put(client.output, imports ? kImport : kListDevices, ByteOrder::kBig);
  put(client.output, status, ByteOrder::kBig);
  if (!imports) put<std::uint32_t>(client.output, 1, ByteOrder::kBig);
  if (status == 0) append(client.output, UsbipDevice::description(!imports));
  client.closes_when_sent = !imports || status != 0;
  if (client.closes_when_sent) return;
  client.device.emplace(*target_, client.output);
  report_("the device was attached");
}

}  // namespace sysexbench
