// Public. The MidiCore device query: its bytes, and the service that answers it.
#pragma once

#include <array>

#include "sysex/protocol/service.hpp"

namespace sysex::midicore {

/// 49 is also the id of the MIDIbox FM.
inline constexpr std::array<std::uint8_t, 8> kQuery{kSysexStart, 0x00, 0x00, 0x7E,
                                                    0x49,        0x00, 0x01, kSysexEnd};

/// The name and version follow it, in ASCII.
inline constexpr std::array<std::uint8_t, 7> kReplyHeader{kSysexStart, 0x00, 0x00, 0x7E,
                                                          0x49,        0x00, 0x02};

class DeviceService final : public Service {
 public:
  static constexpr std::size_t kLongestText = 100;

  /// The text must outlive the service.
  explicit DeviceService(std::string_view name_and_version) : text_(name_and_version) {}

  Served serve(const Request& request, MessageWriter& reply) override {
    if (!starts_with(request.bytes, kQuery)) return Served::kNotMine;
    reply.add(kReplyHeader).text(text_, kLongestText).end();
    return Served::kDone;
  }

 private:
  std::string_view text_;
};

}  // namespace sysex::midicore
