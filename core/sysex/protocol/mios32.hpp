// Public. The bytes of the MIOS32 protocol, which MIOS Studio speaks.
#pragma once

#include <array>

#include "sysex/protocol/message_writer.hpp"

namespace sysex::mios32 {

/// The device id follows it.
inline constexpr std::array<std::uint8_t, 5> kHeader{kSysexStart, 0x00, 0x00, 0x7E, 0x32};

inline constexpr std::uint8_t kQuery = 0x00;
inline constexpr std::uint8_t kDebug = 0x0D;
inline constexpr std::uint8_t kError = 0x0E;
inline constexpr std::uint8_t kAcknowledge = 0x0F;  ///< by itself, a ping

inline constexpr std::uint8_t kTerminalInput = 0x00;
inline constexpr std::uint8_t kTerminalOutput = 0x40;
inline constexpr std::size_t kLongestText = 100;

enum class Query : std::uint8_t {
  kSystem = 0x01,
  kBoard,
  kFamily,
  kChipId,
  kSerial,
  kFlashBytes,
  kRamBytes,
  kName,
  kSecondName,
  kEnterBootloader = 0x7F,
};

enum class ErrorCode : std::uint8_t {
  kTooFewBytes = 0x01,
  kTooManyBytes,
  kChecksum,
  kWriteFailed,
  kWriteRefused,
  kTimeout,
  kWrongDebugCommand,
  kAddressRange,
  kAlignment,
  kNoBankStick,
  kOverrun,
  kFraming,
  kUnknownQuery,
  kInvalidCommand,
  kIdAlreadySet,
  kUnsupportedDebugCommand,
};

struct Command {
  std::uint8_t device_id = 0;
  std::uint8_t code = 0;
  Bytes arguments;
};

constexpr std::optional<Command> parse(Bytes message) {
  const std::optional<Bytes> body = body_after(kHeader, message);
  if (!body || body->size() < 2) return std::nullopt;
  return Command{(*body)[0], (*body)[1], body->subspan(2)};
}

/// Arguments and the end are the caller's to add.
constexpr MessageWriter& begin(MessageWriter& writer, std::uint8_t device_id, std::uint8_t code) {
  return writer.add(kHeader).add({device_id, code});
}

}  // namespace sysex::mios32
