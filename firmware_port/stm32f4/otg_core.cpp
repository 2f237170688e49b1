#include "stm32f4/otg_core.hpp"

#include "stm32f4/pin.hpp"
#include "sysex/packet.hpp"
#include "sysex/sysex_port.h"

namespace stm32::otg {
namespace {

// In words, of the 320 that there are.
constexpr std::uint32_t kReceiveWords = 128;
constexpr std::uint32_t kTransmitWords = 32;

void flush(std::uint32_t command) {
  kResetControl.await(kAhbIdle, kAhbIdle);
  kResetControl.write(command);
  kResetControl.await(kFlushReceive | kFlushTransmit, 0);
}

}  // namespace

void start_core() {
  constexpr std::uint32_t kUsbFunction = 10;
  constexpr std::uint32_t kInternalPhy = bit(6);
  constexpr std::uint32_t kTurnaround = 6U << 10U;
  constexpr std::uint32_t kForceDevice = bit(30);
  constexpr std::uint32_t kTransceiverOn = bit(16);
  constexpr std::uint32_t kNoVbusSensing = bit(21);
  constexpr std::uint32_t kFullSpeed = 3;
  constexpr std::uint32_t kAllFifos = 0x10U << 6U;
  constexpr std::uint32_t kModeChangeMicros = 50'000;

  for (const Pin pin : {Pin{'A', 11}, Pin{'A', 12}}) pin.make_alternate(kUsbFunction);
  rcc::enable(rcc::kAhb2Enable, rcc::kOtgFs);
  kUsbConfig.set(kInternalPhy);
  kResetControl.await(kAhbIdle, kAhbIdle);
  kResetControl.write(kCoreReset);
  kResetControl.await(kCoreReset, 0);
  kUsbConfig.write(kInternalPhy | kTurnaround | kForceDevice);
  sysex_port_wait_us(kModeChangeMicros);

  kDeviceControl.set(kDisconnect);
  kCoreConfig.write(kTransceiverOn | kNoVbusSensing);
  kDeviceConfig.set(kFullSpeed);
  kReceiveFifoSize.write(kReceiveWords);
  kControlFifo.write(kTransmitWords << 16U | kReceiveWords);
  kMidiFifo.write(kTransmitWords << 16U | (kReceiveWords + kTransmitWords));
  flush(kFlushTransmit | kAllFifos);
  flush(kFlushReceive);
}

void transmit(const Endpoint& endpoint, sysex::Bytes packet) {
  endpoint.size().write(Endpoint::kOnePacket | static_cast<std::uint32_t>(packet.size()));
  endpoint.change(0, Endpoint::kEnable | Endpoint::kClearNak);
  for (; packet.size() >= 4; packet = packet.subspan(4)) {
    endpoint.fifo().write(sysex::detail::load_word(packet.data()));
  }
  if (packet.empty()) return;
  std::uint32_t last = 0;
  for (std::size_t i = packet.size(); i-- > 0;) last = last << 8U | packet[i];
  endpoint.fifo().write(last);
}

void receive(const Endpoint& endpoint) {
  endpoint.size().write(Endpoint::kOnePacket | sysex::kTransferSize |
                        (endpoint.number == 0 ? Endpoint::kThreeSetups : 0));
  endpoint.change(0, Endpoint::kEnable | Endpoint::kClearNak);
}

sysex::Bytes read_packet(std::size_t size, std::span<std::uint32_t> into) {
  for (std::size_t i = 0; i < (size + 3) / 4; ++i) {
    const std::uint32_t word = kControlOut.fifo().read();
    if (i < into.size()) into[i] = word;
  }
  return {reinterpret_cast<const std::uint8_t*>(into.data()), std::min(size, into.size_bytes())};
}

void cancel(const Endpoint& endpoint) {
  if (endpoint.control().has(Endpoint::kEnable)) {
    endpoint.change(0, Endpoint::kSetNak);
    endpoint.events().await(Endpoint::kNakEffective, Endpoint::kNakEffective);
    endpoint.change(0, Endpoint::kSetNak | Endpoint::kDisable);
    endpoint.events().await(Endpoint::kDisabled, Endpoint::kDisabled);
  }
  flush(kFlushTransmit | endpoint.number << 6U);
  endpoint.events().write(Endpoint::kDone | Endpoint::kDisabled);
}

}  // namespace stm32::otg
