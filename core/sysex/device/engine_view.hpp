// Public. What the reference device tells of its engine, without knowing the engine's type.
#pragma once

#include "sysex/finding.hpp"
#include "sysex/midi.hpp"

namespace sysex {

struct EngineFacts {
  std::uint32_t cables = 0;
  std::uint32_t max_sysex = 0;
  Ticks timeout = 0;

  std::uint32_t sysex_received = 0;
  std::uint32_t others_received = 0;
  std::uint32_t sysex_dropped = 0;
  std::uint32_t sysex_sent = 0;
  std::uint32_t sysex_given_up = 0;
  std::array<std::uint32_t, kFindingCount> findings{};
};

class EngineView {
 public:
  /// The engine must outlive the view.
  template <typename Engine>
  explicit EngineView(Engine* engine)
      : engine_(engine), read_([](void* any) { return facts_of(*static_cast<Engine*>(any)); }) {}

  EngineFacts facts() const { return read_(engine_); }

 private:
  template <typename Engine>
  static EngineFacts facts_of(Engine& engine) {
    engine.catch_up();
    const auto lock = engine.lock();
    const auto& receiver = engine.receiver();
    EngineFacts facts{Engine::kCables, static_cast<std::uint32_t>(receiver.max_sysex()),
                      receiver.timeout()};
    for (const auto& cable : receiver.cables()) {
      facts.sysex_received += cable.counters().sysex;
      facts.others_received += cable.counters().messages;
      facts.sysex_dropped += cable.counters().dropped;
    }
    for (const auto& cable : engine.transmitter().cables()) {
      facts.sysex_sent += cable.counters().sysex;
      facts.sysex_given_up += cable.counters().given_up;
    }
    for (std::size_t i = 0; i < kFindingCount; ++i)
      facts.findings[i] = receiver.count(static_cast<Finding>(i));
    return facts;
  }

  void* engine_;
  EngineFacts (*read_)(void*);
};

}  // namespace sysex
