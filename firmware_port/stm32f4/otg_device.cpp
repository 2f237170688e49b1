#include "stm32f4/otg_device.hpp"

#include <optional>

#include "stm32f4/otg_core.hpp"
#include "stm32f4/system.hpp"
#include "sysex/sysex_config.h"
#include "sysex/sysex_port.h"

namespace stm32::usb {
namespace {

using namespace otg;
using sysex::Bytes;
using sysex::kTransferSize;
using Action = sysex::usb::Control::Action;

constexpr auto kDeviceDescriptor =
    sysex::usb::device_descriptor({SYSEX_USB_VENDOR_ID, SYSEX_USB_PRODUCT_ID});
constexpr auto kConfigurationDescriptor = sysex::usb::configuration_descriptor<SYSEX_CABLES>();
constexpr std::uint32_t kAddressField = 0x7FU << 4U;

std::optional<sysex::usb::Control> control;
sysex::usb::Setup setup;
Bytes unsent_answer;
bool answer_goes_on = false;
bool is_answer_shorter_than_asked = false;

std::array<std::uint32_t, kTransferSize / 4> midi_buffer;
Bytes midi_packet;

// A host that asked for more is told of the end by a packet that is not full, if need be empty.
void send_more_of_answer() {
  const Bytes packet = unsent_answer.first(std::min(unsent_answer.size(), kTransferSize));
  unsent_answer = unsent_answer.subspan(packet.size());
  answer_goes_on =
      packet.size() == kTransferSize && (!unsent_answer.empty() || is_answer_shorter_than_asked);
  transmit(kControlIn, packet);
}

void close_midi_endpoints() {
  cancel(kMidiIn);
  kMidiIn.change(Endpoint::kActive, 0);
  kMidiOut.change(Endpoint::kActive, Endpoint::kSetNak);
  kMidiOut.events().write(Endpoint::kDone);
  sysex_usb_reset();
}

void open_midi_endpoints() {
  constexpr std::uint32_t kBulk =
      Endpoint::kActive | Endpoint::kBulk | Endpoint::kData0 | Endpoint::kSetNak | kTransferSize;
  close_midi_endpoints();
  kMidiIn.control().write(kBulk | kMidiIn.number << 22U);
  kMidiOut.control().write(kBulk);
  receive(kMidiOut);
}

void answer_setup() {
  cancel(kControlIn);  // the host may have given up on the previous answer
  const auto [action, data] = control->answer(setup);
  const Endpoint& named = setup.index == sysex::usb::kInEndpoint ? kMidiIn : kMidiOut;
  switch (action) {
    case Action::kStall:
      kControlOut.size().write(Endpoint::kThreeSetups);
      for (const Endpoint& endpoint : {kControlIn, kControlOut})
        endpoint.change(0, Endpoint::kStall);
      return;
    // This core takes its address before the status stage, and still answers that under the old
    // one.
    case Action::kSetAddress:
      kDeviceConfig.change(kAddressField, std::uint32_t{setup.value} << 4U);
      break;
    case Action::kConfigure: open_midi_endpoints(); break;
    case Action::kUnconfigure: close_midi_endpoints(); break;
    case Action::kHalt: named.change(0, Endpoint::kStall); break;
    case Action::kClearHalt: named.change(Endpoint::kStall, Endpoint::kData0); break;
    case Action::kResetToggles:
      for (const Endpoint& endpoint : {kMidiIn, kMidiOut})
        endpoint.change(Endpoint::kStall, Endpoint::kData0);
      break;
    case Action::kNone: break;
  }
  unsent_answer = data;
  is_answer_shorter_than_asked = data.size() < setup.length;
  send_more_of_answer();
  receive(kControlOut);
}

void on_bus_reset() {
  control->on_bus_reset();
  close_midi_endpoints();
  cancel(kControlIn);
  kDeviceConfig.clear(kAddressField);
  kControlOut.change(0, Endpoint::kSetNak);
  kControlOut.size().write(Endpoint::kThreeSetups);
}

void take_received() {
  const std::uint32_t status = kPopStatus.read();
  const std::size_t size = status >> 4U & 0x7FFU;
  const auto kind = static_cast<Received>(status >> 17U & 0xFU);
  if (kind == Received::kSetupData) {
    std::array<std::uint32_t, 2> words{};
    setup = sysex::usb::Setup::from(read_packet(sysex::usb::Setup::kSize, words));
  } else if (kind == Received::kOutData && (status & 0xFU) == kMidiOut.number) {
    midi_packet = read_packet(size, midi_buffer);
  } else if (kind == Received::kOutData) {
    read_packet(size, {});
  }
}

bool take_event(const Endpoint& endpoint, std::uint32_t event) {
  if (!endpoint.events().has(event)) return false;
  endpoint.events().write(event);
  return true;
}

}  // namespace

void start(std::string_view product, std::string_view serial) {
  constexpr std::uint32_t kEndpoints0And1 = 0x00030003;
  constexpr std::uint32_t kGlobalEnable = bit(0);
  control.emplace(sysex::usb::Descriptors{kDeviceDescriptor, kConfigurationDescriptor, "sysexbench",
                                          product, serial});
  start_core();
  kInMask.write(Endpoint::kDone);
  kOutMask.write(Endpoint::kDone | Endpoint::kSetup);
  kEndpointMask.write(kEndpoints0And1);
  kInterrupts.write(kBusReset | kEnumerated);
  kInterruptMask.write(kReceiveLevel | kBusReset | kInEndpoints | kOutEndpoints);
  kAhbConfig.write(kGlobalEnable);
  cortex::interrupt_enable(kIrq).write(bit(kIrq % 32));
  kDeviceControl.clear(kDisconnect);
}

void on_interrupt() {
  note_interrupt();
  if (kInterrupts.has(kBusReset)) {
    kInterrupts.write(kBusReset);
    on_bus_reset();
  }
  while (kInterrupts.has(kReceiveLevel)) take_received();

  if (take_event(kMidiOut, Endpoint::kDone) && control->is_configured() &&
      sysex_rx_process_transfer(midi_packet.data(), midi_packet.size())) {
    receive(kMidiOut);
  }
  if (take_event(kMidiIn, Endpoint::kDone)) sysex_usb_in_complete();
  if (take_event(kControlIn, Endpoint::kDone) && answer_goes_on) send_more_of_answer();
  take_event(kControlOut, Endpoint::kDone);
  if (take_event(kControlOut, Endpoint::kSetup)) answer_setup();
}

}  // namespace stm32::usb

void sysex_port_transmit(const uint8_t* data, size_t length) {
  using namespace stm32;
  if (usb::control && usb::control->is_configured()) otg::transmit(otg::kMidiIn, {data, length});
}

void sysex_port_resume_out() {
  if (stm32::usb::control->is_configured()) stm32::otg::receive(stm32::otg::kMidiOut);
}
