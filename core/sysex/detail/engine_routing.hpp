// Internal. The engine: the main loop's side, and the parts that only routes need.
#pragma once

#include "sysex/engine.hpp"

namespace sysex {

template <typename Port, EngineSize kSize, typename Observer>
template <typename Application>
SYSEX_TINY bool Engine<Port, kSize, Observer>::process_for(Application* application) {
  detail::Courier::Batch batch;
  {
    const Lock lock(port_);
    if (transmitter_.has_work()) pump();  // a rate limit may have held something back
    if (!courier_.begin(router_, batch)) return false;
  }
  if constexpr (detail::kIsForSpeed) {
    Handler* const attached = detail::part_in(&routes_)[kCables].handler();
    if constexpr (std::is_same_v<Application, Handler>) application = attached;
    if (application == attached)
      detail::Courier::hand_over(router_, kApplication, application, batch);
    {
      const Lock lock(port_);
      if (!input_.is_behind() && courier_.settle(router_, batch)) return batch.waiting != 0;
    }
    return break_off(batch.next, batch.waiting - batch.left, batch.is_refused);
  }
  return make_round(true);
}

template <typename Port, EngineSize kSize, typename Observer>
SYSEX_APART bool Engine<Port, kSize, Observer>::break_off(const std::uint8_t* next,
                                                          std::size_t taken, bool is_refused) {
  {
    const Lock lock(port_);
    detail::Courier::break_off(router_, next, taken, is_refused, port_.now_ms());
  }
  return make_round(!is_refused) || taken != 0;
}

template <typename Port, EngineSize kSize, typename Observer>
struct Engine<Port, kSize, Observer>::Surroundings final : detail::Surroundings {
  explicit Surroundings(Engine& owner) : engine(owner) {
    router = &owner.router_;
    transmitter = &owner.transmitter_;
    forwarder = owner.forwarder_;
  }
  std::uint32_t lock() override { return engine.port_.lock(); }
  void unlock(std::uint32_t token) override { engine.port_.unlock(token); }
  Ticks now_ms() override { return engine.port_.now_ms(); }
  bool is_holding_the_host_off() override { return engine.input_.is_holding(); }
  Engine& engine;
};

template <typename Port, EngineSize kSize, typename Observer>
SYSEX_APART bool Engine<Port, kSize, Observer>::make_round(bool may_usb_go) {
  catch_up();
  Surroundings surroundings(*this);
  const bool has_done = courier_.make_round(surroundings, may_usb_go);
  catch_up(true);
  return has_done;
}

template <typename Port, EngineSize kSize, typename Observer>
void Engine<Port, kSize, Observer>::periodic() {
  catch_up();
  {
    const Lock lock(port_);
    input_.poll(port_.now_ms());
  }
  watch_output({});
}

// What has arrived before these two is routed, or drained, as it would have been then.
template <typename Port, EngineSize kSize, typename Observer>
SYSEX_TINY bool Engine<Port, kSize, Observer>::attach(Node node, Handler* handler) {
  catch_up();
  if (index_of(node) < kCables) forwarder();
  const Lock lock(port_);
  return router_.attach(node, handler);
}

template <typename Port, EngineSize kSize, typename Observer>
bool Engine<Port, kSize, Observer>::connect(Node source, Node destination, bool connected) {
  catch_up();
  if (index_of(destination) < kCables) forwarder();
  const Lock lock(port_);
  return router_.connect(source, destination, connected);
}

template <typename Port, EngineSize kSize, typename Observer>
RouteResult Engine<Port, kSize, Observer>::route(Node source, Bytes message) {
  const bool is_valid = Outgoing::copy(message).verdict() == SendResult::kOk;
  catch_up();
  add_side_lines();
  const Lock lock(port_);
  if (!is_valid) {
    router_.count_refusal();
    return RouteResult::kInvalid;
  }
  const RouteResult result = router_.send({source, Part::kWhole, message});
  if (result == RouteResult::kFull) courier_.note(Attempt::kRouterFull);
  return result;
}

template <typename Port, EngineSize kSize, typename Observer>
Router& Engine<Port, kSize, Observer>::router() {
  catch_up();
  forwarder();
  add_side_lines();
  return router_;
}

template <typename Port, EngineSize kSize, typename Observer>
UsbForwarder& Engine<Port, kSize, Observer>::forwarder() {
  const Lock lock(port_);
  if (forwarder_ == nullptr) {
    forwarder_ = &(new (&detail::part_in(&forwarding_room_)) Forwarding(*this))->forwarder;
    for (std::size_t i = 0; i < kCables; ++i) router_.attach(node_at(i), forwarder_);
  }
  return *forwarder_;
}

template <typename Port, EngineSize kSize, typename Observer>
void Engine<Port, kSize, Observer>::add_side_lines() {
  const Lock lock(port_);
  if (router_.side_lines() == nullptr) router_.add_side_lines(detail::part_in(&side_line_room_));
}

}  // namespace sysex
