#pragma once

#include <optional>
#include <string>

#include "sim/os/subprocess.hpp"
#include "sim/target/device.hpp"

namespace sysexbench {

/// Anyone's stack behind a pipe; docs/adapters.md has the protocol. Every call throws
/// TargetFailure if the adapter ends, falls silent or talks nonsense.
class AdapterDevice final : public Device, Application {
 public:
  /// `patience` is the wall-clock time that one reply may take. Throws Error if the adapter does
  /// not get as far as its hello.
  AdapterDevice(std::string command, Millis patience);

  bool out(Bytes packet) override;
  std::optional<Bytes> in() override;
  void tick(Duration duration) override;
  void reset() override;
  void restart() override;
  Duration quiet_for() const override;
  Abilities abilities() const override { return abilities_; }
  std::optional<Declaration> declaration() const override { return declaration_; }
  Application* far_side() override { return has_application_ ? this : nullptr; }

 private:
  void set_echoing(bool is_echoing) override;
  std::optional<Message> take_received() override;
  bool send(const Message& message) override;

  void demand(std::string_view request);
  void greet();
  bool is_supported(std::string_view request);
  std::string ask(std::string_view request, Millis patience);
  std::string ask(std::string_view request) { return ask(request, patience_); }
  [[noreturn]] void reject(std::string_view request, std::string_view reply, std::string_view why);
  [[noreturn]] void fail(TargetFailure::Kind kind, std::string text);

  std::string command_;
  Millis first_patience_;
  Millis patience_;
  std::optional<Subprocess> process_;
  Declaration declaration_;
  Abilities abilities_;
  std::optional<ByteVector> received_;
  bool has_application_ = false;
  bool is_echoing_ = true;
  bool was_empty_ = false;
  bool is_untouched_ = true;
  Duration since_traffic_{};
};

}  // namespace sysexbench
