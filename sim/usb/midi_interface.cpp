#include "sim/usb/midi_interface.hpp"

#include <map>

#include "sim/base/error.hpp"
#include "sysex/usb_descriptors.hpp"

namespace sysexbench {
namespace {

namespace usb = sysex::usb;

constexpr std::uint8_t kInJack = 0x02;
constexpr std::uint8_t kOutJack = 0x03;

// The descriptors from the MIDI streaming interface up to the next interface.
std::vector<Bytes> streaming_descriptors(Bytes rest, std::vector<std::string>& flaws) {
  std::vector<Bytes> found;
  for (; !rest.empty(); rest = rest.subspan(rest[0])) {
    if (rest[0] < 2 || rest[0] > rest.size()) {
      flaws.emplace_back("a descriptor's length leads beyond the configuration");
      break;
    }
    const Bytes descriptor = rest.first(rest[0]);
    const bool is_interface = descriptor[1] == usb::kInterface && descriptor.size() >= 9;
    if (is_interface && !found.empty()) break;
    if (!found.empty() || (is_interface && descriptor[5] == usb::kAudioClass &&
                           descriptor[6] == usb::kMidiStreaming)) {
      found.push_back(descriptor);
    }
  }
  return found;
}

class InterfaceReader {
 public:
  explicit InterfaceReader(MidiInterface& interface) : interface_(interface) {}

  void take(Bytes descriptor) {
    if (descriptor.size() < 4) return;
    const std::uint8_t subtype = descriptor[2];
    if (descriptor[1] == usb::kEndpoint && descriptor.size() >= 7) take_endpoint(descriptor);
    if (descriptor[1] == usb::kClassEndpoint && latest_ != nullptr) take_jack_list(descriptor);
    if (descriptor[1] != usb::kClassInterface || descriptor.size() < 6 ||
        (subtype != kInJack && subtype != kOutJack))
      return;
    constexpr std::uint8_t kEmbedded = 0x01;
    if (!jacks_.emplace(descriptor[4], descriptor[3] == kEmbedded ? subtype : 0).second) {
      flaw("two jacks have the id {}", descriptor[4]);
    }
  }

 private:
  template <typename... Args>
  void flaw(fmt::format_string<Args...> format, Args&&... args) {
    interface_.flaws.push_back(fmt::format(format, std::forward<Args>(args)...));
  }

  void take_endpoint(Bytes descriptor) {
    MidiEndpoint& endpoint =
        (descriptor[2] & usb::kDirectionIn) != 0 ? interface_.in : interface_.out;
    latest_ = endpoint.address == 0 ? &endpoint : nullptr;
    if (latest_ == nullptr) return;
    endpoint = {descriptor[2], (descriptor[3] & 3U) == 3, load<std::uint16_t>(descriptor, 4)};
    if ((descriptor[3] & 3U) != 2) flaw("endpoint {:02X} is not a bulk endpoint", endpoint.address);
    if (!std::has_single_bit(endpoint.packet_size) || endpoint.packet_size < 8 ||
        endpoint.packet_size > 512) {
      flaw("endpoint {:02X} has packets of {} bytes", endpoint.address, endpoint.packet_size);
    }
  }

  void take_jack_list(Bytes descriptor) {
    latest_->cables = std::min<std::size_t>(descriptor[3], sysex::kMaxCables);
    if (descriptor.size() != 4U + descriptor[3] || descriptor[3] > sysex::kMaxCables) {
      flaw("endpoint {:02X} counts {} jacks and lists {}", latest_->address, descriptor[3],
           descriptor.size() - 4);
    }
    const bool is_out = latest_ == &interface_.out;
    for (const std::uint8_t id : descriptor.subspan(4)) {
      if (jacks_.contains(id) && jacks_.at(id) == (is_out ? kInJack : kOutJack)) continue;
      flaw("endpoint {:02X} lists jack {}, which is no embedded {} jack", latest_->address, id,
           is_out ? "IN" : "OUT");
    }
  }

  MidiInterface& interface_;
  MidiEndpoint* latest_ = nullptr;
  std::map<std::uint8_t, int> jacks_;  // the subtype of an embedded one, else 0
};

}  // namespace

MidiInterface find_midi_interface(Bytes configuration) {
  MidiInterface interface;
  const std::vector<Bytes> descriptors = streaming_descriptors(configuration, interface.flaws);
  if (descriptors.empty()) throw Error("its descriptors have no MIDI streaming interface");
  interface.configuration = configuration[5];
  interface.number = descriptors[0][2];
  if (const auto total = load<std::uint16_t>(configuration, 2); total != configuration.size()) {
    interface.flaws.push_back(
        fmt::format("the configuration claims {} bytes and has {}", total, configuration.size()));
  }
  InterfaceReader reader(interface);
  for (const Bytes descriptor : descriptors) reader.take(descriptor);

  for (MidiEndpoint* endpoint : {&interface.out, &interface.in}) {
    if (endpoint->address == 0 || endpoint->packet_size == 0)
      throw Error("its MIDI interface lacks an endpoint in one direction");
    if (endpoint->cables != 0) continue;
    interface.flaws.push_back(fmt::format("endpoint {:02X} lists no jacks", endpoint->address));
    endpoint->cables = 1;
  }
  return interface;
}

}  // namespace sysexbench
