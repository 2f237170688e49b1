#include "sim/emu/usb_host.hpp"

namespace sysexbench::emu {
namespace {

namespace usb = sysex::usb;
using enum TargetFailure::Kind;

constexpr std::uint8_t kHostAddress = 2;

}  // namespace

void UsbHost::await_attachment() {
  constexpr int kPatienceMillis = 3000;
  const OtgFs& port = machine_->chip.usb;
  for (int waited = 0; !port.why_detached().empty(); ++waited) {
    if (waited == kPatienceMillis) {
      machine_->fail(kHang, fmt::format("after {} ms the host sees no device: {}", waited,
                                        port.why_detached()));
    }
    machine_->advance(Millis{1});
    if (port.why_detached().empty())
      machine_->advance(Millis{100});  // a host lets the contacts settle
  }
}

void UsbHost::reset_bus() {
  for (const auto step : {&OtgFs::begin_bus_reset, &OtgFs::end_bus_reset}) {
    machine_->on_usb([&](OtgFs& port) { return (port.*step)(), true; });
    machine_->settle();
    machine_->advance(Millis{5});
  }
  address_ = 0;
}

void UsbHost::enumerate() {
  await_attachment();
  reset_bus();
  // Until it is known, the first packet of any size ends the transfer.
  control_packet_size_ = 64;
  const ByteVector beginning = read_descriptor(usb::kDevice, 0, 64);
  if (beginning.size() < 8 || beginning[7] < 8)
    machine_->fail(kCrash, "its device descriptor is malformed");
  control_packet_size_ = beginning[7];
  require({0, usb::Request::kSetAddress, kHostAddress}, "SET_ADDRESS");
  address_ = kHostAddress;

  const ByteVector device = read_descriptor(usb::kDevice, 0, 18);
  const ByteVector head = read_descriptor(usb::kConfiguration, 0, 9);
  if (device.size() != 18 || head.size() != 9) machine_->fail(kCrash, "a descriptor is cut short");
  const ByteVector configuration =
      read_descriptor(usb::kConfiguration, 0, load<std::uint16_t>(head, 2));
  for (const std::uint8_t text : Bytes(device).subspan(14, 3)) {
    if (text != 0)
      control({usb::kDirectionIn, usb::Request::kGetDescriptor,
               static_cast<std::uint16_t>(usb::kString << 8U | text), 0x0409, 255});
  }
  try {
    interface_ = find_midi_interface(configuration);
  } catch (const Error& error) {
    machine_->fail(kCrash, error.what());
  }
  require({0, usb::Request::kSetConfiguration, interface_.configuration}, "SET_CONFIGURATION");
}

ByteVector UsbHost::read_descriptor(std::uint8_t type, std::uint8_t index, std::uint16_t length) {
  return require({usb::kDirectionIn, usb::Request::kGetDescriptor,
                  static_cast<std::uint16_t>(type << 8U | index), 0, length},
                 "GET_DESCRIPTOR");
}

ByteVector UsbHost::require(const usb::Setup& setup, std::string_view what) {
  std::optional<ByteVector> answer = control(setup);
  if (!answer) machine_->fail(kCrash, fmt::format("it stalled {} while it was enumerated", what));
  return std::move(*answer);
}

std::optional<ByteVector> UsbHost::control(const usb::Setup& setup) {
  bool toggle = false;
  ByteVector answer;
  ByteVector packet;
  const auto read = [&](OtgFs& port) { return port.in(0, packet, toggle); };
  persist("SETUP", [&](OtgFs& port) {
    return port.address() == address_ ? port.setup(setup.bytes()) : Handshake::kNone;
  });
  do {
    if (!persist(setup.length == 0 ? "status" : "data", read)) return std::nullopt;
    append(answer, packet);
    if (answer.size() > setup.length)
      machine_->fail(kCrash, "it answered a request with more bytes than were asked for");
  } while (answer.size() < setup.length && packet.size() == control_packet_size_);
  if (setup.length != 0 && !persist("status", [&](OtgFs& port) { return port.out(0, {}, toggle); }))
    return std::nullopt;

  const bool clears_halt = setup.request == usb::Request::kClearFeature;
  const bool clears_both =
      setup.request == usb::Request::kSetConfiguration ||
      (setup.request == usb::Request::kSetInterface && setup.index == interface_.number);
  if (clears_both || (clears_halt && setup.index == interface_.out.address)) out_toggle_ = false;
  if (clears_both || (clears_halt && setup.index == interface_.in.address)) in_toggle_ = false;
  return answer;
}

// Returns false for a stall.
bool UsbHost::persist(std::string_view stage, const std::function<Handshake(OtgFs&)>& transaction) {
  constexpr int kPatienceMillis = 5000;
  for (int waited = 0; waited < kPatienceMillis; ++waited) {
    const Handshake handshake = machine_->on_usb(transaction);
    if (handshake == Handshake::kAck) machine_->settle();
    if (handshake == Handshake::kAck || handshake == Handshake::kStall)
      return handshake == Handshake::kAck;
    machine_->advance(Millis{1});
  }
  machine_->fail(kHang, fmt::format("the {} stage of a control request got no answer for {} ms",
                                    stage, kPatienceMillis));
}

Handshake UsbHost::out(Bytes packet) {
  return machine_->on_usb(
      [&](OtgFs& port) { return port.out(interface_.out.address, packet, out_toggle_); });
}

Handshake UsbHost::in(ByteVector& packet) {
  return machine_->on_usb(
      [&](OtgFs& port) { return port.in(interface_.in.address & 0xFU, packet, in_toggle_); });
}

}  // namespace sysexbench::emu
