#include "sim/serve/usbip_device.hpp"

#include <utility>

#include "sim/base/limits.hpp"

namespace sysexbench {
namespace {

namespace usb = sysex::usb;

enum UsbipCommand : std::uint32_t { kSubmit = 1, kUnlink, kSubmitted, kUnlinked };

// Linux's numbers, whatever this machine's are.
constexpr std::int32_t kStalled = -32;
constexpr std::int32_t kBabble = -75;
constexpr std::int32_t kWithdrawn = -104;
constexpr std::int32_t kShutDown = -108;

constexpr std::size_t kCommandSize = 48;
constexpr std::size_t kLongestUrb = kMebibyte / 16;
constexpr std::size_t kMostUrbs = 256;

constexpr auto kServedDevice = usb::device_descriptor();
constexpr auto kServedConfiguration = usb::configuration_descriptor<4>();

std::uint32_t word_in(Bytes header, std::size_t index) {
  return load<std::uint32_t>(header, 4 * index, ByteOrder::kBig);
}

void put_words(ByteVector& to, std::initializer_list<std::uint32_t> words) {
  for (const std::uint32_t word : words) put(to, word, ByteOrder::kBig);
}

}  // namespace

UsbipDevice::UsbipDevice(Target& target, ByteVector& replies)
    : target_(&target),
      replies_(&replies),
      control_({kServedDevice, kServedConfiguration, "sysexbench", "sysexbench reference device",
                "SIMULATED"}) {
  target.reset();
  target.set_reading(false);
  target.set_listener(this);
}

ByteVector UsbipDevice::description(bool has_interfaces) {
  constexpr std::uint32_t kFullSpeed = 2;
  ByteVector bytes = to_vector(as_bytes("/sysexbench"));
  bytes.resize(256);
  append(bytes, as_bytes(kBusId));
  bytes.resize(256 + 32);
  put_words(bytes, {1, 2, kFullSpeed});
  for (const std::size_t at : {8U, 10U, 12U})
    put(bytes, load<std::uint16_t>(kServedDevice, at), ByteOrder::kBig);
  append(bytes, ByteVector{0, 0, 0, 1, 1, 2});
  if (has_interfaces)
    append(bytes, ByteVector{usb::kAudioClass, usb::kAudioControl, 0, 0, usb::kAudioClass,
                             usb::kMidiStreaming, 0, 0});
  return bytes;
}

void UsbipDevice::take_commands(ByteVector& input) {
  Bytes rest = input;
  while (rest.size() >= kCommandSize) {
    std::size_t size = kCommandSize;
    if (word_in(rest, 0) == kUnlink) {
      unlink(word_in(rest, 1), word_in(rest, 5));
    } else {
      const std::uint32_t packets = word_in(rest, 8);
      if (word_in(rest, 0) != kSubmit || word_in(rest, 3) > 1 || word_in(rest, 4) > 15 ||
          (packets != 0 && packets != UINT32_MAX)) {
        throw Error("a command is malformed");
      }
      if (word_in(rest, 6) > kLongestUrb || outs_.size() + ins_.size() == kMostUrbs)
        throw Error("a transfer is too long, or too many wait");
      if (word_in(rest, 3) == 0) size += word_in(rest, 6);
      if (rest.size() < size) break;
      submit(rest.first(kCommandSize), rest.subspan(kCommandSize, size - kCommandSize));
    }
    rest = rest.subspan(size);
  }
  input.erase(input.begin(), input.end() - std::ssize(rest));
  pump();
}

void UsbipDevice::submit(Bytes header, Bytes data) {
  Urb urb{word_in(header, 1), word_in(header, 6), to_vector(data)};
  const std::uint32_t endpoint = word_in(header, 4);
  const bool is_in = word_in(header, 3) != 0;
  if (endpoint == 0) {
    if (!is_in) urb.length = 0;
    return control(urb, usb::Setup::from(header.last(usb::Setup::kSize)));
  }
  if (endpoint != usb::kOutEndpoint || !control_.is_configured() ||
      control_.is_halted(is_in ? usb::kInEndpoint : usb::kOutEndpoint)) {
    return complete(urb, kStalled, {}, 0);
  }
  (is_in ? ins_ : outs_).push_back(std::move(urb));
}

void UsbipDevice::control(const Urb& urb, const usb::Setup& setup) {
  using enum usb::Control::Action;
  // A port reset is sent as the request that a hub would get.
  const bool resets_port =
      setup.type == 0x23 && setup.request == usb::Request::kSetFeature && setup.value == 4;
  const usb::Control::Answer answer =
      resets_port ? usb::Control::Answer{kUnconfigure} : control_.answer(setup);
  if (resets_port) control_.on_bus_reset();
  if (answer.action == kConfigure || answer.action == kUnconfigure) {
    fail_all();
    target_->reset();
  }
  const Bytes data = head_of(answer.data, urb.length);
  complete(urb, answer.action == kStall ? kStalled : 0, data, data.size());
}

void UsbipDevice::unlink(std::uint32_t number, std::uint32_t victim) {
  bool is_found = std::erase_if(ins_, [&](const Urb& urb) { return urb.number == victim; }) != 0;
  for (Urb& urb : outs_) {
    if (urb.number == victim) is_found = urb.is_unlinked = true;
  }
  put_words(*replies_, {kUnlinked, number, 0, 0, 0,
                        static_cast<std::uint32_t>(is_found ? kWithdrawn : 0), 0, 0, 0, 0, 0, 0});
}

void UsbipDevice::complete(const Urb& urb, std::int32_t status, Bytes data, std::size_t length) {
  if (urb.is_unlinked) return;
  put_words(*replies_, {kSubmitted, urb.number, 0, 0, 0, static_cast<std::uint32_t>(status),
                        static_cast<std::uint32_t>(length), 0, 0, 0, 0, 0});
  append(*replies_, data);
}

void UsbipDevice::fail_all() {
  for (std::deque<Urb>* urbs : {&outs_, &ins_}) {
    for (const Urb& urb : std::exchange(*urbs, {})) complete(urb, kShutDown, {}, 0);
  }
}

void UsbipDevice::advance(Duration duration) {
  target_->wait(duration);
  pump();
}

// A packet at a time, so that an unlinked transfer stops where it is.
void UsbipDevice::pump() {
  for (;;) {
    target_->set_reading(!ins_.empty());
    target_->wait({});
    if (outs_.empty() || target_->has_unsent()) return;
    Urb& urb = outs_.front();
    if (urb.is_unlinked || (urb.is_started && urb.done == urb.data.size())) {
      complete(urb, 0, {}, urb.done);
      outs_.pop_front();
      continue;
    }
    const Bytes packet = head_of(Bytes(urb.data).subspan(urb.done), sysex::kTransferSize);
    target_->send(packet);
    urb.done += packet.size();
    urb.is_started = true;
  }
}

void UsbipDevice::on_transfer(const Transfer& transfer) {
  if (transfer.direction != Direction::kIn || ins_.empty()) return;
  Urb& urb = ins_.front();
  append(urb.data, transfer.bytes);
  if (transfer.bytes.size() == sysex::kTransferSize && urb.data.size() < urb.length) return;
  const Bytes data = head_of(urb.data, urb.length);
  complete(urb, data.size() < urb.data.size() ? kBabble : 0, data, data.size());
  ins_.pop_front();
  target_->set_reading(!ins_.empty());
}

}  // namespace sysexbench
