// Public. Receiver, router and transmitter, joined to a USB driver and safe against its interrupt.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>

#include "sysex/output.hpp"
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
  std::size_t queue_bytes = 576;
  std::size_t user_nodes = 2;
  std::size_t max_out_transfer = kTransferSize;  ///< 512 on a high-speed endpoint
};

struct EngineConfig {
  Ticks receive_timeout = 1000;  ///< milliseconds; 0 for none
  bool sysex_survives_interruption = false;
  TransmitterConfig transmit{};
};

/// Holds a port's lock for a scope.
template <typename Port>
class PortLock {
 public:
  explicit PortLock(Port& port) : port_(port), token_(port.lock()) {}
  ~PortLock() { port_.unlock(token_); }
  PortLock(const PortLock&) = delete;
  PortLock& operator=(const PortLock&) = delete;

 private:
  Port& port_;
  std::uint32_t token_;
};

/// A Port is the hardware. It may be a reference type, and provides:
///
///     Ticks now_ms();
///     std::uint32_t lock();        // keeps out every interrupt that calls the engine; it nests
///     void unlock(std::uint32_t);  // given what lock() returned
///     void transmit(Bytes);        // starts an IN transfer; on_in_complete() comes later
///     void resume_out();           // arms the OUT endpoint that on_out_*() left unarmed
///
/// At first every cable is routed to the application.
template <typename Port, EngineSize kSize = EngineSize{}, typename Observer = NoObserver>
class Engine final : public Output {
 public:
  static constexpr std::size_t kCables = kSize.cables;
  static constexpr std::size_t kNodes = kCables + 1 + kSize.user_nodes;
  static constexpr Node kApplication = node_at(kCables);
  static constexpr Node user_node(std::size_t index) { return node_at(kCables + 1 + index); }

  static_assert(kNodes <= kMaxNodes && kSize.max_sysex <= MessageQueue::kMaxMessage);
  static_assert(kSize.queue_bytes >= Router::memory_for(kSize.max_sysex + kPacketPayload,
                                                        kMaxDeliveriesPerPacket, kNodes),
                "the router's queue must hold the longest message");

  explicit Engine(Port port, const EngineConfig& config = {}, Observer observer = {})
      : port_(port),
        input_(
            {kCables, kSize.max_sysex, config.receive_timeout, config.sysex_survives_interruption},
            rx_storage_.memory(), router_, observer),
        transmitter_(config.transmit, tx_cables_) {
    for (std::size_t i = 0; i < kCables; ++i) {
      router_.attach(node_at(i), &forwarder_);
      router_.connect(node_at(i), kApplication);
    }
  }
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  // For the USB driver, in its interrupt.

  /// These return true if the endpoint may be armed again. Otherwise leave it unarmed until
  /// Port::resume_out(). Either way the bytes are no longer needed.
  [[nodiscard]] SYSEX_INLINE bool on_out_transfer(Bytes transfer) {
    const Lock lock(port_);
    return input_.take(transfer, port_.now_ms());
  }
  [[nodiscard]] bool on_out_packet(Packet packet) {
    const Lock lock(port_);
    return input_.take(packet, port_.now_ms());
  }

  void on_in_complete() {
    const Lock lock(port_);
    transmitter_.on_transfer_complete();
    pump();
  }

  /// Also for when the host sets or clears the configuration. The driver arms OUT afresh itself.
  void on_bus_reset() {
    const Lock lock(port_);
    input_.reset(port_.now_ms());
    transmitter_.reset();
    is_reset_unannounced_ = true;
    queued_before_reset_ = router_.queued();
    observer().on_transmit_state(TxState::kIdle);
  }

  // For the main loop.

  /// Hands queued messages to their handlers. Call it as often as you can. Returns true if it got
  /// anything done, so false means that the main loop may sleep until the next interrupt.
  bool process() {
    // No more than were waiting, so that a busy host cannot keep the main loop in here.
    const std::size_t waiting = begin_dispatch();
    if (waiting == 0) return false;
    std::size_t done = 0;
    while (done < waiting && dispatch_one()) ++done;
    const Lock lock(port_);
    is_dispatching_ = false;
    return done != 0;
  }

  /// Watches both timeouts. Call it every 10 to 100 ms.
  void periodic() {
    const Lock lock(port_);
    const Ticks now = port_.now_ms();
    input_.poll(now);
    if (transmitter_.poll(now)) observer().on_transmit_state(TxState::kDrop);
    pump();
  }

  bool attach(Node node, Handler* handler) {
    const Lock lock(port_);
    return router_.attach(node, handler);
  }
  bool connect(Node source, Node destination, bool connected = true) {
    const Lock lock(port_);
    return router_.connect(source, destination, connected);
  }

  // For any context.

  SendResult send(Cable cable, const Outgoing& outgoing) override {
    const Lock lock(port_);
    // The host that asked is gone; its successor must not get the answer.
    if (is_dispatching_ && is_reset_unannounced_) return SendResult::kReset;
    observer().on_transmit_state(TxState::kValidate);
    const SendResult result = transmitter_.accept(cable, outgoing);
    if (result != SendResult::kOk) observer().on_transmit_state(TxState::kDrop);
    pump();
    return result;
  }
  StreamStatus stream(Cable cable) override {
    const Lock lock(port_);
    return transmitter_.stream(cable);
  }
  void abort(Cable cable) override {
    const Lock lock(port_);
    transmitter_.abort(cable);
    pump();
  }

  Ticks now_ms() override { return port_.now_ms(); }

  /// Queues a copy of a whole message for the destinations of `source`.
  RouteResult route(Node source, Bytes message) {
    const bool is_valid = Outgoing::copy(message).verdict() == SendResult::kOk;
    const Lock lock(port_);
    if (is_valid) return router_.send({source, Part::kWhole, message});
    router_.count_refusal();
    return RouteResult::kInvalid;
  }

  // Hold lock() while you use these, unless the interrupt cannot run.

  using Lock = PortLock<std::remove_reference_t<Port>>;
  [[nodiscard]] Lock lock() { return Lock(port_); }
  std::remove_reference_t<Port>& port() { return port_; }
  const auto& input() const { return input_; }
  const auto& receiver() const { return input_.receiver(); }
  Transmitter& transmitter() { return transmitter_; }
  const Transmitter& transmitter() const { return transmitter_; }
  Router& router() { return router_; }
  const Router& router() const { return router_; }
  UsbForwarder& forwarder() { return forwarder_; }
  Observer& observer() { return input_.observer(); }

 private:
  // With the lock held.
  void pump() {
    if (!transmitter_.is_endpoint_busy() && transmitter_.has_work()) {
      observer().on_transmit_state(TxState::kBuild);
      if (const std::optional<Bytes> transfer = transmitter_.next_transfer(port_.now_ms())) {
        port_.transmit(*transfer);
      }
    }
    observer().on_transmit_state(transmitter_.is_endpoint_busy() ? TxState::kTransmit
                                                                 : TxState::kIdle);
  }

  // Returns how many steps there are to take; none if a handler has called process() again.
  std::size_t begin_dispatch() {
    const Lock lock(port_);
    if (transmitter_.has_work()) pump();  // a rate limit may have held something back
    if (is_dispatching_) return 0;
    const std::size_t steps = router_.queued() + (is_reset_unannounced_ ? 1 : 0);
    is_dispatching_ = steps != 0;
    return steps;
  }

  // Handlers run with the lock released.
  bool dispatch_one() {
    std::optional<Message> message;
    {
      const Lock lock(port_);
      if (is_reset_unannounced_ && queued_before_reset_ == 0) {
        is_reset_unannounced_ = false;
      } else {
        message = router_.front();
      }
    }
    if (!message) {
      router_.announce_bus_reset();
      return true;
    }
    if (!router_.dispatch(*message)) return false;
    const Lock lock(port_);
    router_.pop();
    if (queued_before_reset_ != 0) --queued_before_reset_;
    if (input_.resume(port_.now_ms())) port_.resume_out();
    return true;
  }

  [[no_unique_address]] Port port_;
  bool is_dispatching_ = false;
  bool is_reset_unannounced_ = false;
  std::size_t queued_before_reset_ = 0;

  std::array<Route, kNodes> routes_{};
  std::array<UsbForwarder::Lane, kCables> lanes_{};
  std::array<TxCable, kCables> tx_cables_{};
  ReceiverStorage<kCables, kSize.max_sysex> rx_storage_;
  std::array<std::uint8_t, kSize.queue_bytes> queue_memory_{};

  Router router_{routes_, queue_memory_};
  UsbInput<Observer, kSize.max_out_transfer> input_;
  Transmitter transmitter_;
  UsbForwarder forwarder_{*this, lanes_};
};

}  // namespace sysex
