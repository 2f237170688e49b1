#include "conformance/fuzz/traffic_maker.hpp"

namespace sysexbench::conformance {
namespace {

using enum Ingredient;

constexpr std::size_t kLongestFuzzedSysex = 70'000;

wire::EventPacket packet_of(std::size_t cable, int cin, Bytes bytes) {
  wire::EventPacket packet;
  packet.set(cable, cin);
  std::copy(bytes.begin(), bytes.end(), packet.bytes.begin());
  return packet;
}

}  // namespace

void TrafficMaker::add_message(std::size_t cable, Packets& packets) {
  if (sometimes(kShortMessages, 0.5) || sometimes(kMessagesSingly, 0.4)) {
    add_short_message(cable, packets);
  } else {
    add_sysex(cable, packets);
  }
}

std::size_t TrafficMaker::sysex_size() {
  constexpr std::size_t kUsuallyLongest = 600;
  const std::size_t limit = declaration_.max_sysex == 0 ? SIZE_MAX : declaration_.max_sysex;
  const bool is_limit_near =
      limit <= 2 * kUsuallyLongest || (limit <= kLongestFuzzedSysex && random_.chance(0.05));
  if (is_limit_near && sometimes(kOverflow, 0.4)) {
    return limit + random_.between(1, random_.chance(0.7) ? 4 : limit + 8);
  }
  std::size_t size = random_.between(2, random_.chance(0.8) ? 12 : 52);
  if (sometimes(kLongSysex, 0.5) || sometimes(kFlood, 0.7)) {
    constexpr std::array<std::size_t, 7> kBufferSizes{48, 64, 96, 128, 192, 256, 512};
    const std::size_t choice = random_.below(3);
    size = choice == 0 && is_limit_near ? limit - random_.below(std::min<std::size_t>(limit - 1, 4))
           : choice == 1                ? random_.pick(kBufferSizes) + random_.below(5) - 2
                                        : random_.between(2, std::min(limit, kUsuallyLongest));
  }
  return std::min(size, limit);
}

std::uint8_t TrafficMaker::data_byte() {
  // Values that a careless mask takes for a status, a header or padding.
  constexpr std::array<std::uint8_t, 8> kTelling{0x00, 0x7F, 0x70, 0x77, 0x78, 0x04, 0x05, 0x0F};
  return sometimes(kPlainData, 0.5) ? random_.pick(kTelling) : random_.data_byte();
}

std::uint8_t TrafficMaker::any_byte() {
  constexpr std::array<std::uint8_t, 8> kTelling{0xF0, 0xF7, 0xF8, 0xF6, 0xF4, 0x90, 0x80, 0x00};
  return random_.chance(0.6) ? random_.pick(kTelling) : static_cast<std::uint8_t>(random_.next());
}

wire::Message TrafficMaker::make_sysex() {
  if (!latest_sysex_.empty() && sometimes(kRepeats, 0.3)) return latest_sysex_;
  wire::Message message(sysex_size());
  if (sometimes(kPlainData, 0.5)) {
    std::fill(message.begin(), message.end(), random_.chance(0.6) ? 0 : data_byte());
  } else {
    for (std::uint8_t& byte : message) byte = data_byte();
  }
  message.front() = wire::kStart;
  message.back() = wire::kEnd;
  return latest_sysex_ = message;
}

wire::Message TrafficMaker::make_short_message() {
  if (!latest_short_.empty() && sometimes(kRepeats, 0.3)) return latest_short_;
  constexpr std::array<std::uint8_t, 12> kSystem{0xF1, 0xF2, 0xF3, 0xF6, 0xF6, 0xF6,
                                                 0xF8, 0xFA, 0xFB, 0xFC, 0xFE, 0xFF};
  const auto channel_status = static_cast<std::uint8_t>(random_.between(0x80, 0xEF));
  wire::Message message{random_.chance(0.65) ? channel_status : random_.pick(kSystem)};
  while (message.size() < wire::size_of_message(message[0])) message.push_back(data_byte());
  return latest_short_ = message;
}

wire::EventPacket TrafficMaker::make_real_time(std::size_t cable) {
  const auto byte = static_cast<std::uint8_t>(random_.between(0xF8, 0xFF));
  return packet_of(cable, random_.chance(0.5) ? wire::kCinSingle : wire::kCinEnd1, {&byte, 1});
}

void TrafficMaker::add_sysex(std::size_t cable, Packets& packets) {
  const wire::Message message = make_sysex();
  Bytes rest = message;
  if (sometimes(kNoEnd, 0.4)) {
    rest = rest.first(random_.chance(0.3) ? 1 : random_.between(1, rest.size() - 1));
  } else if (sometimes(kNoStart, 0.4)) {
    rest = rest.subspan(random_.between(1, rest.size() - 1));
  }
  // About one place in a message, however long it is.
  const double once = 2.0 / static_cast<double>(rest.size() + 1);
  const double singly = recipe_.has(kSysexSingly) && random_.chance(0.2) ? 1 : once;
  while (!rest.empty()) {
    const bool ends = rest.size() <= 3 && rest.back() == wire::kEnd;
    const bool is_single = (rest.size() < 3 && !ends) || sometimes(kSysexSingly, singly);
    const Bytes piece = head_of(rest, is_single ? 1 : 3);
    const int cin = is_single ? wire::kCinSingle
                    : ends    ? wire::kCinSysex + static_cast<int>(piece.size())
                              : wire::kCinSysex;
    packets.push_back(packet_of(cable, cin, piece));
    rest = rest.subspan(piece.size());
    if (rest.empty()) break;
    while (sometimes(kRealTimeWithin, once)) packets.push_back(make_real_time(cable));
    if (sometimes(kInterruption, once)) add_short_message(cable, packets);
  }
}

void TrafficMaker::add_short_message(std::size_t cable, Packets& packets) {
  wire::Message message = make_short_message();
  if (!sometimes(kMessagesSingly, 0.7)) {
    return packets.push_back(packet_of(cable, wire::cin_of_message(message[0]), message));
  }
  const std::size_t data_size = message.size() - 1;
  while (wire::is_channel_status(message[0]) && random_.chance(0.4)) {
    for (std::size_t i = 0; i < data_size; ++i) message.push_back(data_byte());
  }
  if (data_size != 0 && sometimes(kNoEnd, 0.3)) message.pop_back();
  if (data_size != 0 && sometimes(kNoStart, 0.3)) message.erase(message.begin());
  for (const std::uint8_t& byte : message) {
    packets.push_back(packet_of(cable, wire::kCinSingle, {&byte, 1}));
    if (sometimes(kRealTimeWithin, 0.2)) packets.push_back(make_real_time(cable));
  }
}

void TrafficMaker::disturb(Packets& packets) {
  for (int round = 0; round < 3 && !packets.empty(); ++round) {
    const auto somewhere = [&] {
      return packets.begin() + static_cast<std::ptrdiff_t>(random_.below(packets.size()));
    };
    const auto put_after_one = [&](wire::EventPacket packet, std::size_t count) {
      packets.insert(somewhere() + 1, count, packet);
    };
    if (sometimes(kFiller, 0.7))
      put_after_one({}, random_.chance(0.7) ? 1 : random_.between(2, 17));
    if (declaration_.cables < wire::kCables && sometimes(kBadCable, 0.7)) {
      wire::EventPacket stray = *somewhere();
      stray.set(random_.between(declaration_.cables, wire::kCables - 1), stray.cin());
      put_after_one(stray, 1);
    }
    if (sometimes(kReservedCin, 0.5)) {
      wire::EventPacket reserved = *somewhere();
      reserved.set(reserved.cable(), static_cast<int>(random_.below(2)));
      put_after_one(reserved, 1);
    }
    if (sometimes(kDirtyPadding, 0.7)) {
      wire::EventPacket& packet = *somewhere();
      for (std::size_t i = packet.content().size(); i < 3; ++i) packet.bytes[i] = any_byte();
    }
    if (sometimes(kCorruption, 0.6)) {
      wire::EventPacket& packet = *somewhere();
      const std::size_t place = random_.below(4);
      if (place == 3) packet.set(packet.cable(), static_cast<int>(random_.below(16)));
      if (place != 3) packet.bytes[place] = any_byte();
    }
    if (sometimes(kLostPackets, 0.3)) put_after_one(*somewhere(), 1);
    if (sometimes(kLostPackets, 0.3)) {
      const auto first = somewhere();
      std::iter_swap(first, somewhere());
    }
    if (sometimes(kLostPackets, 0.4)) packets.erase(somewhere());
  }
}

}  // namespace sysexbench::conformance
