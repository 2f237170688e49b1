// Public. MIDI 1.0's Identity Request and Reply: their bytes, and the service that answers.
#pragma once

#include <array>

#include "sysex/protocol/service.hpp"

namespace sysex::universal {

inline constexpr std::uint8_t kEveryDevice = 0x7F;

constexpr std::array<std::uint8_t, 6> request_for(std::uint8_t device_id) {
  return {kSysexStart, 0x7E, device_id, 0x06, 0x01, kSysexEnd};
}

constexpr std::array<std::uint8_t, 5> reply_header(std::uint8_t device_id) {
  return {kSysexStart, 0x7E, device_id, 0x06, 0x02};
}

struct Identity {
  std::uint8_t device_id = 0;
  std::array<std::uint8_t, 3> maker{0x7D};  ///< one byte, or 00 and two more
  std::uint16_t family = 0;                 ///< 14 bits, as is the member
  std::uint16_t member = 0;
  std::array<std::uint8_t, 4> revision{};

  constexpr Bytes maker_id() const { return Bytes(maker).first(maker[0] == 0 ? 3 : 1); }
};

constexpr void write_reply(MessageWriter& writer, const Identity& identity) {
  writer.add(reply_header(identity.device_id)).add(identity.maker_id());
  for (const std::uint16_t number : {identity.family, identity.member}) {
    writer.add(number & kDataMask).add(static_cast<std::uint8_t>(number >> 7U));
  }
  writer.add(identity.revision).end();
}

/// Some instruments add bytes of their own, which are passed over.
constexpr std::optional<Identity> parse_reply(Bytes message) {
  Identity identity{.device_id = message.size() > 2 ? message[2] : kEveryDevice};
  const std::optional<Bytes> body = body_after(reply_header(identity.device_id), message);
  if (!body || body->empty()) return std::nullopt;
  const std::size_t maker_size = body->front() == 0 ? 3 : 1;
  if (body->size() < maker_size + 8) return std::nullopt;
  std::copy_n(body->begin(), maker_size, identity.maker.begin());
  const Bytes rest = body->subspan(maker_size);
  identity.family = static_cast<std::uint16_t>(rest[0] | rest[1] << 7U);
  identity.member = static_cast<std::uint16_t>(rest[2] | rest[3] << 7U);
  std::copy_n(rest.begin() + 4, 4, identity.revision.begin());
  return identity;
}

class DeviceService final : public Service {
 public:
  explicit DeviceService(const Identity& identity) : identity_(identity) {}

  Served serve(const Request& request, MessageWriter& reply) override {
    if (!starts_with(request.bytes, request_for(kEveryDevice)) &&
        !starts_with(request.bytes, request_for(identity_.device_id))) {
      return Served::kNotMine;
    }
    write_reply(reply, identity_);
    return Served::kDone;
  }

 private:
  Identity identity_;
};

}  // namespace sysex::universal
