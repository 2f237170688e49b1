// Public. The application that the simulator and the STM32 image run: every protocol, wired up.
#pragma once

#include <atomic>

#include "sysex/device/joined_message.hpp"
#include "sysex/device/reference_terminal.hpp"
#include "sysex/protocol/midicore.hpp"
#include "sysex/protocol/midimind.hpp"
#include "sysex/protocol/patch_service.hpp"
#include "sysex/protocol/universal_identity.hpp"
#include "sysex/usb_forwarder.hpp"

namespace sysex {

struct ReferenceConfig {
  mios32::DeviceInfo board{};  ///< its names are filled in if they are empty
  patch::Dialect patches{};    ///< of 256 bytes at most
  bool answers_midicore = true;
};

/// While its loopback is on it only echoes, and answers nothing but its own commands.
class ReferenceDevice final : public Handler {
 public:
  static constexpr std::size_t kLargestPatch = 256;

  /// Attaches itself as the engine's application. Both must outlive it.
  template <typename Engine>
  ReferenceDevice(Engine& engine, PatchStorage& storage, const ReferenceConfig& config = {})
      : ReferenceDevice(engine, engine.forwarder(), EngineView(&engine), storage, config) {
    engine.attach(Engine::kApplication, this);
  }

  /// From the main loop, beside Engine::process(). Returns true if it got anything done.
  bool poll() { return dispatcher_.poll(); }

  /// True while it has a dump to send unasked.
  bool is_busy() const { return dispatcher_.has_own_request(); }

  /// Your own commands, which are asked after the built-in ones.
  void add(Service& service) { dispatcher_.add(service); }

  FrontPanel& panel() { return panel_; }
  bench_control::Loopback loopback() const { return loopback_.load(std::memory_order_relaxed); }

  bool handle(Node destination, const Message& message) override;
  bool claims(Node source, Bytes head) const override;
  void on_bus_reset() override;
  void on_given_up(Node destination, const Message& message) override;

 private:
  ReferenceDevice(Output& output, UsbForwarder& usb, EngineView engine, PatchStorage& storage,
                  const ReferenceConfig& config);

  class Declarer final : public Service {
   public:
    Declarer(EngineView engine, const ReferenceConfig& config);
    Served serve(const Request& request, MessageWriter& reply) override;

   private:
    EngineView engine_;
    bool has_default_id_;
    bool has_default_patches_;
    bool answers_midicore_;
  };

  UsbForwarder* usb_;
  bool is_echoing_ = false;  // the latest message
  // claims() reads it in the interrupt.
  std::atomic<bench_control::Loopback> loopback_{bench_control::Loopback::kOff};
  std::uint32_t echoed_streams_ = 0;  // a bit for each source, as the loopback may switch meanwhile

  patch::ServiceMemory<5, kLargestPatch> patch_memory_;
  std::array<std::uint8_t, kLargestPatch> shown_patch_{};
  Dispatcher dispatcher_;
  Declarer declarer_;
  patch::DeviceService patches_;
  FrontPanel panel_{dispatcher_, patches_.dialect()};
  ReferenceTerminal terminal_;
  mios32::DeviceService mios32_;
  midicore::DeviceService midicore_;
  midimind::DeviceService midimind_;
  universal::DeviceService universal_;
  JoinedMessage joined_;
};

}  // namespace sysex
