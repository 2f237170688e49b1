// Public. Answers MIOS Studio: queries, ping, errors and the terminal.
#pragma once

#include "sysex/protocol/mios32.hpp"
#include "sysex/protocol/service.hpp"

namespace sysex::mios32 {

/// The texts must outlive the service, which cuts them to kLongestText.
struct DeviceInfo {
  std::uint8_t device_id = 0;
  std::string_view board{};
  std::string_view family = "STM32F4xx";
  std::uint32_t chip_id = 0;
  std::array<std::uint8_t, 12> serial{};
  std::uint32_t flash_bytes = 0;
  std::uint32_t ram_bytes = 0;
  std::string_view name{};
  std::string_view second_name{};
  void (*enter_bootloader)() = nullptr;
};

class Terminal {
 public:
  /// Writes line number `request.round` of the answer to `command`, and returns kDone with the
  /// last. kAgain with no line waits; kNotMine says that there is no such command.
  virtual Served answer(std::string_view command, const Request& request, MessageWriter& line) = 0;

 protected:
  ~Terminal() = default;
};

class DeviceService final : public Service {
 public:
  /// Without a terminal, its input gets kUnsupportedDebugCommand.
  explicit DeviceService(const DeviceInfo& info, Terminal* terminal = nullptr)
      : info_(info), terminal_(terminal) {}

  Served serve(const Request& request, MessageWriter& reply) override;

 private:
  void answer_query(Bytes arguments, MessageWriter& reply) const;
  Served run_terminal(Bytes text, const Request& request, MessageWriter& reply);
  void refuse(ErrorCode code, MessageWriter& reply) const;
  void acknowledge(MessageWriter& reply) const;

  DeviceInfo info_;
  Terminal* terminal_;
  bool has_said_all_ = false;
};

}  // namespace sysex::mios32
