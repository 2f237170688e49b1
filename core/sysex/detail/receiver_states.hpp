// Internal. The receiver: the life of a message on one cable.
#pragma once

#include <new>

#include "sysex/receiver.hpp"

namespace sysex {

template <typename Sink, typename Observer>
SYSEX_TINY Receiver<Sink, Observer>::Receiver(const ReceiverConfig& config, ReceiverMemory memory,
                                              Sink& sink, Observer observer)
    : cables_(memory.cables.data()),
      buffers_(memory.buffers.data()),
      sink_(&sink),
      timeout_(config.timeout),
      cable_count_(static_cast<std::uint8_t>(
          std::min(std::min(config.cables, kMaxCables),
                   std::min(memory.cables.size(), memory.buffers.size() / 2)))),
      sysex_survives_interruption_(config.sysex_survives_interruption),
      observer_(observer) {
  if (cable_count_ == 0) return;
  max_sysex_ = static_cast<std::uint32_t>(
      std::clamp<std::size_t>(config.max_sysex, 2, memory.buffers.size() / cable_count_));
  for (std::size_t i = 0; i < cable_count_; ++i) {
    new (&cables_[i]) RxCable;  // an assignment would go by way of a copy on the stack
    cables_[i].id_ = cable_at(i);
  }
}

template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::poll(Ticks now) {
  for (RxCable& cable : all_cables()) expire(cable, now);
}

template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::input_lost(Cable cable, Ticks now) {
  if (index_of(cable) >= cable_count_) return;
  RxCable& state = cables_[index_of(cable)];
  state.running_.clear();
  state.latest_byte_at_ = now;
  if (state.is_open()) {
    drop(state, Finding::kLostInput, Mode::kDiscarding);
  } else if (state.mode_ == Mode::kIdle) {
    enter(state, Mode::kStray);
  }
}

template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::reset() {
  for (RxCable& cable : all_cables()) {
    end_running_status(cable);
    if (cable.is_open()) drop(cable, Finding::kReset, Mode::kIdle);
    enter(cable, Mode::kIdle);
  }
}

template <typename Sink, typename Observer>
std::uint32_t Receiver<Sink, Observer>::count(Finding finding) const {
  if (finding == Finding::kBadCable) return bad_cables_;
  if (finding == Finding::kShortTransfer) return short_transfers_;
  std::uint32_t total = 0;
  for (const RxCable& cable : cables()) total += cable.counters_[finding];
  return total;
}

template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::begin(RxCable& cable, Ticks now) {
  if (cable.is_open()) drop(cable, Finding::kRestart, Mode::kIdle);
  end_running_status(cable);
  *buffer_of(cable) = kSysexStart;
  cable.length_ = 1;
  cable.latest_byte_at_ = now;
  enter(cable, Mode::kBuffering);
}

// Data or F7, of a SysEx that may be open, dropped, or never begun.
template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::take_sysex_byte(RxCable& cable, std::uint8_t byte, Ticks now) {
  cable.latest_byte_at_ = now;
  if (cable.length_ == max_sysex_) make_room(cable);
  if (cable.is_open()) {
    buffer_of(cable)[cable.length_++] = byte;
    if (byte == kSysexEnd) complete(cable);
    return;
  }
  if (byte == kSysexEnd) end_running_status(cable);
  if (cable.mode_ == Mode::kIdle) {
    report(cable, Finding::kNoStart);
    enter(cable, Mode::kStray);
  } else if (byte == kSysexEnd && cable.mode_ == Mode::kDiscarding) {
    enter(cable, Mode::kIdle);
  }
}

template <typename Sink, typename Observer>
SYSEX_INLINE void Receiver<Sink, Observer>::complete(RxCable& cable) {
  const Part part = cable.mode_ == Mode::kStreaming ? Part::kLast : Part::kWhole;
  enter(cable, Mode::kComplete);
  ++cable.counters_.sysex;
  hand_over(cable, part);
  enter(cable, Mode::kIdle);
}

template <typename Sink, typename Observer>
SYSEX_INLINE void Receiver<Sink, Observer>::hand_over(RxCable& cable, Part part) {
  sink_->deliver(cable.id_, part, buffered(cable));
  cable.length_ = 0;
}

// The buffer is full: it is streamed, or the message overflows.
template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::make_room(RxCable& cable) {
  const bool is_first = cable.mode_ == Mode::kBuffering;
  if (is_first && !sink_->claims(cable.id_, buffered(cable)))
    return drop(cable, Finding::kOverflow, Mode::kDiscarding);
  hand_over(cable, is_first ? Part::kFirst : Part::kMiddle);
  enter(cable, Mode::kStreaming);
}

template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::drop(RxCable& cable, Finding cause, Mode next) {
  ++cable.counters_.dropped;
  report(cable, cause, buffered(cable));
  cable.length_ = 0;
  if (cable.mode_ == Mode::kStreaming) hand_over(cable, Part::kDropped);
  enter(cable, next);
}

template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::expire(RxCable& cable, Ticks now) {
  if (cable.mode_ == Mode::kIdle || !is_overdue(cable, now)) return;
  if (cable.is_open()) {
    drop(cable, Finding::kTimeout, Mode::kIdle);
  } else {
    enter(cable, Mode::kIdle);
  }
}

template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::end_running_status(RxCable& cable) {
  if (cable.running_.incomplete()) report(cable, Finding::kBadMessage);
  cable.running_.clear();
}

template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::deliver_short(RxCable& cable, std::uint32_t message,
                                             std::size_t size) {
  std::array<std::uint8_t, detail::kWordSize> bytes{};
  detail::store_word(bytes.data(), message);
  ++cable.counters_.messages;
  sink_->deliver(cable.id_, Part::kWhole, Bytes(bytes.data(), size));
}

template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::report(RxCable& cable, Finding finding, Bytes dropped) {
  ++cable.counters_.findings[static_cast<std::size_t>(finding)];
  observer_.on_finding(cable.id_, finding, dropped);
}

template <typename Sink, typename Observer>
void Receiver<Sink, Observer>::enter(RxCable& cable, Mode mode) {
  const RxState from = cable.state();
  cable.mode_ = mode;
  if (cable.state() != from) observer_.on_transition(cable.id_, from, cable.state());
}

}  // namespace sysex
