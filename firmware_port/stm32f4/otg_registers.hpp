// The USB peripheral OTG_FS in device mode.
#pragma once

#include "stm32f4/registers.hpp"

namespace stm32::otg {

constexpr Register at(std::uint32_t offset) { return Register(0x50000000 + offset); }

inline constexpr Register kAhbConfig = at(0x008);
inline constexpr Register kUsbConfig = at(0x00C);
inline constexpr Register kResetControl = at(0x010);
inline constexpr Register kInterrupts = at(0x014);
inline constexpr Register kInterruptMask = at(0x018);
inline constexpr Register kPopStatus = at(0x020);
inline constexpr Register kReceiveFifoSize = at(0x024);
inline constexpr Register kControlFifo = at(0x028);
inline constexpr Register kCoreConfig = at(0x038);
inline constexpr Register kMidiFifo = at(0x104);
inline constexpr Register kDeviceConfig = at(0x800);
inline constexpr Register kDeviceControl = at(0x804);
inline constexpr Register kInMask = at(0x810);
inline constexpr Register kOutMask = at(0x814);
inline constexpr Register kEndpointMask = at(0x81C);

// kResetControl
inline constexpr std::uint32_t kCoreReset = bit(0);
inline constexpr std::uint32_t kFlushReceive = bit(4);
inline constexpr std::uint32_t kFlushTransmit = bit(5);
inline constexpr std::uint32_t kAhbIdle = bit(31);

// kInterrupts
inline constexpr std::uint32_t kReceiveLevel = bit(4);
inline constexpr std::uint32_t kBusReset = bit(12);
inline constexpr std::uint32_t kEnumerated = bit(13);
inline constexpr std::uint32_t kInEndpoints = bit(18);
inline constexpr std::uint32_t kOutEndpoints = bit(19);

// kDeviceControl
inline constexpr std::uint32_t kDisconnect = bit(1);

enum class Received : std::uint8_t { kOutData = 2, kOutDone = 3, kSetupDone = 4, kSetupData = 6 };

struct Endpoint {
  // control()
  static constexpr std::uint32_t kActive = bit(15);
  static constexpr std::uint32_t kBulk = 2U << 18U;
  static constexpr std::uint32_t kStall = bit(21);
  static constexpr std::uint32_t kClearNak = bit(26);
  static constexpr std::uint32_t kSetNak = bit(27);
  static constexpr std::uint32_t kData0 = bit(28);
  static constexpr std::uint32_t kDisable = bit(30);
  static constexpr std::uint32_t kEnable = bit(31);

  // events()
  static constexpr std::uint32_t kDone = bit(0);
  static constexpr std::uint32_t kDisabled = bit(1);
  static constexpr std::uint32_t kSetup = bit(3);
  static constexpr std::uint32_t kNakEffective = bit(6);

  // size()
  static constexpr std::uint32_t kOnePacket = bit(19);
  static constexpr std::uint32_t kThreeSetups = 3U << 29U;

  std::uint32_t base;
  std::uint32_t number;

  constexpr Register control() const { return at(base + 0x20 * number); }
  constexpr Register events() const { return at(base + 0x20 * number + 0x08); }
  constexpr Register size() const { return at(base + 0x20 * number + 0x10); }
  constexpr Register fifo() const { return at(0x1000 * (number + 1)); }

  /// Writing back an enable that was read could start a transfer that has just ended.
  void change(std::uint32_t cleared, std::uint32_t set) const {
    control().change(cleared | kEnable, set);
  }
};

inline constexpr Endpoint kControlIn{0x900, 0};
inline constexpr Endpoint kControlOut{0xB00, 0};
inline constexpr Endpoint kMidiIn{0x900, 1};
inline constexpr Endpoint kMidiOut{0xB00, 1};

}  // namespace stm32::otg
