// Public. Receiver, router and transmitter, joined to a USB driver and safe against its interrupt.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <new>
#include <optional>
#include <type_traits>

#include "sysex/detail/courier.hpp"
#include "sysex/detail/room_for.hpp"
#include "sysex/output.hpp"
#include "sysex/port_lock.hpp"
#include "sysex/receiver.hpp"
#include "sysex/router.hpp"
#include "sysex/transmitter.hpp"
#include "sysex/usb_forwarder.hpp"
#include "sysex/usb_input.hpp"

namespace sysex {

/// Decides the engine's static memory.
struct EngineSize {
  std::size_t cables = 4;
  std::size_t max_sysex = 256;
  std::size_t queue_bytes = 576;  ///< of each queue: USB, byte inputs, route()
  std::size_t user_nodes = 2;
  std::size_t max_out_transfer = kTransferSize;  ///< 512 on a high-speed endpoint
};

struct EngineConfig {
  Ticks receive_timeout = 1000;  ///< milliseconds; 0 for none
  bool sysex_survives_interruption = false;
  TransmitterConfig transmit{};
  Ticks patience = 45'000;  ///< milliseconds that a handler may hold other input up; 0 for ever
};

/// A Port is the hardware. It may be a reference type, and provides:
///
///     Ticks now_ms();
///     std::uint32_t lock();        // keeps out every interrupt that calls the engine; it nests
///     void unlock(std::uint32_t);  // given what lock() returned
///     void transmit(Bytes);        // starts an IN transfer; on_in_complete() comes later
///     void resume_out();           // arms the OUT endpoint that on_out_*() left unarmed
///
/// If its type has a member `kHasOneEngine`, the memory for routes is static, and is linked only
/// where they are used. At first every cable is routed to the application.
template <typename Port, EngineSize kSize = EngineSize{}, typename Observer = NoObserver>
class Engine final : public Output {
  using Hardware = std::remove_reference_t<Port>;

 public:
  static constexpr std::size_t kCables = kSize.cables;
  static constexpr std::size_t kNodes = kCables + 1 + kSize.user_nodes;
  static constexpr Node kApplication = node_at(kCables);
  static constexpr Node user_node(std::size_t index) { return node_at(kCables + 1 + index); }

  static_assert(kNodes <= kMaxNodes && kSize.max_sysex <= MessageQueue::kMaxMessage);
  static_assert(kSize.queue_bytes >= Router::memory_for(kSize.max_sysex + kPacketPayload,
                                                        kMaxDeliveriesPerPacket, kNodes),
                "the router's queue must hold the longest message");

  SYSEX_TINY explicit Engine(Port port, const EngineConfig& config = {}, Observer observer = {})
      : port_(port),
        courier_(config.patience),
        router_(detail::part_in(&routes_), detail::part_in(&queue_memory_)),
        input_(
            {kCables, kSize.max_sysex, config.receive_timeout, config.sysex_survives_interruption},
            detail::part_in(&rx_storage_).memory(), router_, observer),
        transmitter_(config.transmit, detail::part_in(&tx_cables_)) {
    router_.set_application(kApplication);
  }
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  // For the USB driver, in its interrupt.

  /// These return true if the endpoint may be armed again. Otherwise leave it unarmed until
  /// Port::resume_out(). Either way the bytes are no longer needed.
  [[nodiscard]] bool on_out_transfer(Bytes transfer);
  [[nodiscard]] bool on_out_packet(Packet packet);

  void on_in_complete();

  /// Also for when the host sets or clears the configuration. The driver arms OUT afresh itself.
  void on_bus_reset();

  // For the main loop.

  /// Hands queued messages to their handlers. Call it as often as you can. Returns true if it got
  /// anything done, so false means that the main loop may sleep until the next interrupt.
  bool process() { return process_for<Handler>(nullptr); }

  /// Watches both timeouts. Call it every 10 to 100 ms.
  void periodic();

  bool attach(Node node, Handler* handler);
  bool connect(Node source, Node destination, bool connected = true);

  // For any context.

  SendResult send(Cable cable, const Outgoing& outgoing) override;
  StreamStatus stream(Cable cable) override;
  void abort(Cable cable) override;
  Ticks now_ms() override { return port_.now_ms(); }

  /// Queues a copy of a whole message for the destinations of `source`.
  RouteResult route(Node source, Bytes message);

  /// Parses what sysex_rx_process_packet() has put off. Returns false while the host is held off.
  bool catch_up() { return catch_up(false); }

  // Hold lock() while you use these, unless the interrupt cannot run. Those that are not const
  // catch up first; to keep the lock short, call catch_up() before you take it.

  using Lock = PortLock<Hardware>;
  [[nodiscard]] Lock lock() { return Lock(port_); }
  Hardware& port() { return port_; }
  const auto& input() const { return input_; }
  const auto& input() {
    catch_up();
    return input_;
  }
  const auto& receiver() const { return input_.receiver(); }
  const auto& receiver() { return input().receiver(); }
  Transmitter& transmitter() { return transmitter_; }
  const Transmitter& transmitter() const { return transmitter_; }
  Router& router();
  const Router& router() const { return router_; }
  UsbForwarder& forwarder();
  Observer& observer() { return input_.observer(); }

  // Internal from here on: short cuts for the C API.

  /// Takes next to no time: what would take longer waits in `backlog` for catch_up().
  void on_out_packet_briefly(const std::uint8_t* packet, std::span<Packet> backlog);

  /// Cheaper than process() if `application` is of a final class and is the application's handler.
  template <typename Application>
  bool process_for(Application* application);

  /// These return true if the message has been accepted and its bytes are free, and otherwise do
  /// nothing. The packet is that of a sound channel message, on a cable that exists.
  bool try_send(Packet packet);
  bool try_send(Cable cable, Bytes sysex);

  /// The half of periodic() that a sender needs while it waits. Returns how far it has got.
  Progress watch_output(Cable cable);

  const UsbForwarder* forwarder_if_used() const { return forwarder_; }

 private:
  using Attempt = detail::Courier::Attempt;
  using SideLineStorage = detail::SideLineStorage<kSize.queue_bytes>;
  struct Surroundings;
  struct Forwarding {
    explicit Forwarding(Output& output) : forwarder(output, lanes) {}
    std::array<UsbForwarder::Lane, kCables> lanes{};
    UsbForwarder forwarder;
  };

  bool take_the_rest(const std::uint8_t* at, const std::uint8_t* end);
  bool catch_up(bool may_end_hold);

  SendResult accept(Cable cable, const Outgoing& outgoing);
  bool end_short_cut();
  void pump();
  void start_transfer();

  bool break_off(const std::uint8_t* next, std::size_t taken, bool is_refused);
  bool make_round(bool may_usb_go);
  void add_side_lines();

  static constexpr bool kIsAlone = requires { Hardware::kHasOneEngine; };

  [[no_unique_address]] Port port_;
  detail::Courier courier_;
  UsbForwarder* forwarder_ = nullptr;
  Router router_;
  UsbInput<Observer, kSize.max_out_transfer> input_;
  Transmitter transmitter_;

  // The parts above construct what lies in these.
  detail::RoomFor<std::array<Route, kNodes>> routes_;
  detail::RoomFor<std::array<TxCable, kCables>> tx_cables_;
  detail::RoomFor<ReceiverStorage<kCables, kSize.max_sysex>> rx_storage_;
  detail::RoomFor<std::array<std::uint8_t, kSize.queue_bytes>> queue_memory_;
  [[no_unique_address]] detail::RoomFor<Forwarding, kIsAlone> forwarding_room_;
  [[no_unique_address]] detail::RoomFor<SideLineStorage, kIsAlone> side_line_room_;
};

}  // namespace sysex

#include "sysex/detail/engine_input.hpp"
#include "sysex/detail/engine_output.hpp"
#include "sysex/detail/engine_routing.hpp"
