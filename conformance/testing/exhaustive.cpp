#include "conformance/testing/exhaustive.hpp"

#include "conformance/model/reference_model.hpp"
#include "conformance/run/difference.hpp"
#include "sysex/receiver.hpp"

namespace sysexbench::testing {
namespace {

using conformance::Pattern;
using conformance::wire::EventPacket;

constexpr std::size_t kFewCables = 2;
constexpr std::size_t kSmallLimit = 7;  // which three packets can reach, and pass

void add_all(std::vector<EventPacket>& packets, std::uint8_t header, const ByteVector& firsts,
             const ByteVector& others) {
  std::vector<EventPacket> made{{header}};
  for (std::size_t place = 0; place < EventPacket{header}.content().size(); ++place) {
    for (EventPacket packet : std::exchange(made, {})) {
      for (const std::uint8_t byte : place == 0 ? firsts : others) {
        packet.bytes[place] = byte;
        made.push_back(packet);
      }
    }
  }
  packets.insert(packets.end(), made.begin(), made.end());
}

}  // namespace

std::vector<EventPacket> packets_over_classes(Breadth breadth) {
  // Data; a status of each size; F0; system common of each size; undefined; F7; real-time.
  const ByteVector every{0x01, 0x90, 0xC0, 0xF0, 0xF1, 0xF2, 0xF4, 0xF6, 0xF7, 0xF8};
  const bool is_full = breadth == Breadth::kFull;
  const ByteVector in_sysex =
      is_full ? ByteVector{0x01, 0x90, 0xF0, 0xF6, 0xF7, 0xF8} : ByteVector{0x01, 0xF0, 0xF7};
  const ByteVector operands = is_full ? ByteVector{0x01, 0x90} : ByteVector{0x01};
  // Filler, a reserved CIN, dirty padding, a second cable, and one that does not exist.
  std::vector<EventPacket> packets{{},
                                   {0x01, {0xF0, 0x01, 0xF7}},
                                   {0x05, {0xF7, 0xF0, 0x01}},
                                   {0x14, {0xF0, 0x01, 0x01}},
                                   {0x15, {0xF7}},
                                   {0x27, {0xF0, 0x01, 0xF7}},
                                   {0x04, {0x01, 0xF8, 0x90}}};
  for (const std::uint8_t header : ByteVector{0x04, 0x06, 0x07})
    add_all(packets, header, in_sysex, in_sysex);
  for (const std::uint8_t header : ByteVector{0x02, 0x03, 0x05, 0x09, 0x0C, 0x0F}) {
    add_all(packets, header, every, operands);
  }
  return packets;
}

namespace {

struct DeliveryLog {
  static bool has_room(std::size_t /*bytes*/) { return true; }
  static bool claims(Cable /*cable*/, Bytes /*head*/) { return false; }
  void deliver(Cable cable, sysex::Part /*part*/, Bytes bytes) {
    add(sysex::index_of(cable), bytes);
  }

  template <typename Range>
  void add(std::size_t cable, const Range& message) {
    entries.push_back(static_cast<std::uint16_t>(UINT8_MAX + 1 + cable));
    entries.insert(entries.end(), message.begin(), message.end());
  }

  Pattern entries;
};

}  // namespace

Agreement compare_every_three_packets(Breadth breadth) {
  const std::vector<EventPacket> packets = packets_over_classes(breadth);
  DeliveryLog engine;
  DeliveryLog modelled;
  sysex::ReceiverStorage<kFewCables, kSmallLimit> storage;
  sysex::Receiver receiver({.cables = kFewCables, .max_sysex = kSmallLimit}, storage.memory(),
                           engine);
  conformance::ReferenceModel model({.cables = kFewCables, .max_sysex = kSmallLimit});

  // These bring out what the three packets have left behind: running status, or an open SysEx.
  const ByteVector afterwards{0x0F, 0x02, 0, 0, 0x0F, 0x03, 0, 0, 0x05, 0xF7, 0, 0};
  Agreement agreement{.packets = packets.size(), .first_disagreement = {}};
  ByteVector transfer;
  const std::size_t count = packets.size();
  for (; agreement.sequences < count * count * count; ++agreement.sequences) {
    transfer.clear();
    for (std::uint64_t i = 0, rest = agreement.sequences; i < 3; ++i, rest /= count) {
      conformance::wire::put_packet(transfer, packets[rest % count]);
    }
    append(transfer, afterwards);

    receiver.reset();
    model.reset();
    engine.entries.clear();
    modelled.entries.clear();
    static_cast<void>(receiver.receive(transfer, 0));
    model.receive(transfer, {});
    for (const conformance::Expectation& expected : model.take_expectations()) {
      if (expected.demand != conformance::Demand::kAllow)
        modelled.add(expected.cable, expected.pattern);
    }
    if (engine.entries == modelled.entries) continue;
    agreement.first_disagreement = conformance::packets_text(transfer);
    break;
  }
  return agreement;
}

}  // namespace sysexbench::testing
