#include "sim/formats/capture/raw_usb.hpp"

#include <utility>

namespace sysexbench {
namespace {

enum class Pid : std::uint8_t {
  kOut = 0xE1,
  kIn = 0x69,
  kSetup = 0x2D,
  kSplit = 0x78,
  kPreamble = 0x3C,
  kData0 = 0xC3,
  kData1 = 0x4B,
  kAck = 0xD2,
  kNak = 0x5A,
  kStall = 0x1E,
  kNotYet = 0x96,
};

std::uint16_t data_crc(Bytes bytes) {
  unsigned crc = 0xFFFF;
  for (const std::uint8_t byte : bytes) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ ((crc & 1U) != 0 ? 0xA001U : 0U);
  }
  return static_cast<std::uint16_t>(~crc);
}

}  // namespace

void RawUsb::take(Bytes packet) {
  if (packet.empty()) return;
  const auto pid = static_cast<Pid>(packet[0]);
  if (pid == Pid::kPreamble) return;
  if ((pid == Pid::kOut || pid == Pid::kIn || pid == Pid::kSetup) && packet.size() >= 3) {
    const unsigned fields = load<std::uint16_t>(packet, 1);
    address_ = {fields & 0x7FU,
                (fields >> 7U & 0x0FU) | (pid == Pid::kIn ? sysex::usb::kDirectionIn : 0U)};
    is_setup_ = pid == Pid::kSetup;
    split_ = std::exchange(next_split_, Split::kNone);
    is_in_transaction_ = true;
    return;
  }
  if (pid == Pid::kSplit && packet.size() >= 2)
    next_split_ = (packet[1] & 0x80U) != 0 ? Split::kComplete : Split::kStart;
  if (!is_in_transaction_) return;
  if ((pid == Pid::kData0 || pid == Pid::kData1) && packet.size() >= 3) return take_data(packet);
  is_in_transaction_ = false;
  // A hub's answer to a start-split, and its "not yet", say nothing of the device.
  if (split_ == Split::kStart || (split_ == Split::kComplete && pid == Pid::kNotYet)) return;
  Pipe& pipe = pipes_[address_];
  if (pid == Pid::kAck || pid == Pid::kNotYet) accept(pipe);
  const bool is_in = (address_.second & sysex::usb::kDirectionIn) != 0;
  if ((pid == Pid::kNak || pid == Pid::kStall) && !is_in) pipe.unanswered.reset();
}

void RawUsb::take_data(Bytes packet) {
  Pipe& pipe = pipes_[address_];
  const Bytes payload = packet.subspan(1, packet.size() - 3);
  const auto crc = load<std::uint16_t>(packet, packet.size() - 2);
  // The toggle has moved on, so the sniffer has missed an acknowledgement.
  const bool is_control = (address_.second & 0x0FU) == 0;
  if (pipe.unanswered && pipe.unanswered->toggle != packet[0] && !is_control) accept(pipe);
  // Some sniffers keep no CRC, and write zero.
  pipe.unanswered = {to_vector(payload), packet[0], crc == 0 || crc == data_crc(payload)};
  if (split_ == Split::kComplete) accept(pipe);  // the hub has acknowledged it already
}

void RawUsb::accept(Pipe& pipe) {
  std::optional<Data> data = std::exchange(pipe.unanswered, std::nullopt);
  if (!data || (!is_setup_ && std::exchange(pipe.latest_toggle, data->toggle) == data->toggle))
    return;
  if ((address_.second & 0x0FU) == 0) return take_control(*data);
  if (!data->is_intact) return add(TransferType::kBulk, UsbRecord::Outcome::kFailed, {});
  add(TransferType::kBulk, UsbRecord::Outcome::kDone, std::move(data->bytes));
}

void RawUsb::take_control(const Data& data) {
  using sysex::usb::kDirectionIn;
  using enum sysex::usb::Request;
  const std::uint8_t device = address_.first;
  Request& request = requests_[device];
  if (is_setup_) {
    pipes_[{device, 0}].latest_toggle = pipes_[{device, kDirectionIn}].latest_toggle = std::nullopt;
    request = {data.bytes.size() == kSetupSize && data.is_intact ? data.bytes : ByteVector{}, {}};
    return;
  }
  if (request.setup.empty()) return;
  const bool reads = (request.setup[0] & kDirectionIn) != 0;
  if (reads == ((address_.second & kDirectionIn) != 0)) {
    if (reads && request.answer.size() <= UINT16_MAX) append(request.answer, data.bytes);
    return;
  }

  // The status stage. These requests begin the toggles anew.
  const auto is = [&](sysex::usb::Request wanted) {
    return request.setup[0] <= 2 && request.setup[1] == static_cast<std::uint8_t>(wanted);
  };
  for (auto& [address, pipe] : pipes_) {
    const bool is_cleared = is(kClearFeature) && address.second == request.setup[4];
    const bool is_renewed =
        address.first == device && (is(kSetConfiguration) || is(kSetInterface) || is_cleared);
    if (is_renewed || (is(kSetAddress) && address.first == request.setup[2])) pipe = {};
  }
  add(TransferType::kControl, UsbRecord::Outcome::kSubmitted, std::exchange(request.setup, {}));
  add(TransferType::kControl, UsbRecord::Outcome::kDone, std::exchange(request.answer, {}));
}

void RawUsb::add(TransferType type, UsbRecord::Outcome outcome, ByteVector bytes) {
  Ready& ready = ready_.emplace_back();
  ready.record.device = {1, address_.first};
  ready.record.endpoint = address_.second;
  ready.record.type = type;
  ready.record.outcome = outcome;
  ready.bytes = std::move(bytes);
}

bool RawUsb::pop(UsbRecord& record) {
  if (ready_.empty()) return false;
  record = ready_.front().record;
  popped_ = std::move(ready_.front().bytes);
  ready_.pop_front();
  (record.outcome == UsbRecord::Outcome::kSubmitted ? record.setup : record.data) = popped_;
  return true;
}

}  // namespace sysexbench
