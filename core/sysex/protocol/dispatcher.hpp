// Public. The handler that offers each message to its services, and sends their replies.
#pragma once

#include <array>

#include "sysex/output.hpp"
#include "sysex/protocol/service.hpp"

namespace sysex {

/// It serves one request at a time. Later input waits in the router, and then in the host.
class Dispatcher final : public Handler {
 public:
  static constexpr std::size_t kReplySize = 160;
  static constexpr std::size_t kOwnRequestSize = 16;

  explicit Dispatcher(Output& output) : output_(&output) {}
  Dispatcher(const Dispatcher&) = delete;
  Dispatcher& operator=(const Dispatcher&) = delete;

  /// Services are asked in the order of adding, which has to happen before USB starts. Each must
  /// outlive the dispatcher, and belong to no other.
  void add(Service& service);

  /// Has poll() serve a short request as if it had come on `cable`, which sends its reply unasked.
  /// Returns false while an earlier one waits.
  bool ask(Cable cable, Bytes request);

  /// Returns true if it finished such a request.
  bool poll();
  bool has_own_request() const { return own_size_ != 0; }

  bool handle(Node destination, const Message& message) override;
  bool claims(Node source, Bytes head) const override;
  void on_bus_reset() override;
  void on_given_up(Node destination, const Message& message) override;

  /// Those that were malformed, too long, or could not be sent.
  std::uint32_t lost_replies() const { return lost_replies_; }

 private:
  bool work(const Message& message);
  void serve(const Message& message);
  bool flush(Cable cable);
  void give_up(Cable cable);

  Output* output_;
  Service* services_ = nullptr;
  Service* serving_ = nullptr;
  std::uint32_t round_ = 0;
  std::uint32_t lost_replies_ = 0;
  bool is_done_ = false;
  bool is_lent_ = false;
  bool is_in_long_reply_ = false;
  bool is_handling_ = false;
  Cable own_cable_{};
  std::uint8_t own_size_ = 0;
  std::array<std::uint8_t, kOwnRequestSize> own_request_{};
  std::array<std::uint8_t, kReplySize> memory_{};
  MessageWriter reply_{memory_};
};

}  // namespace sysex
