// Public. MidiMind's identity block: its bytes, and the service that answers with it.
#pragma once

#include <array>

#include "sysex/protocol/service.hpp"

namespace sysex::midimind {

inline constexpr std::array<std::uint8_t, 6> kRequest{kSysexStart, 0x7D, 0x00,
                                                      0x01,        0x00, kSysexEnd};
inline constexpr std::array<std::uint8_t, 6> kReplyHeader{kSysexStart, 0x7D, 0x00,
                                                          0x01,        0x01, 0x01};
inline constexpr std::size_t kNameSize = 32;
inline constexpr std::size_t kNumberSize = 5;

inline constexpr std::uint32_t kNoteMap = 1U << 0U;
inline constexpr std::uint32_t kVelocityCurves = 1U << 1U;
inline constexpr std::uint32_t kCcMapping = 1U << 2U;

struct Identity {
  std::uint32_t id = 0;
  std::string_view name{};
  std::array<std::uint8_t, 3> version{};
  std::uint32_t features = 0;
};

using Block = std::array<std::uint8_t, 52>;

/// Nothing for a name that is too long or not printable ASCII, or a version part above 127.
constexpr std::optional<Block> encode(const Identity& identity) {
  const auto is_printable = [](char letter) { return letter >= ' ' && letter <= '~'; };
  if (identity.name.size() > kNameSize ||
      !std::all_of(identity.name.begin(), identity.name.end(), is_printable) ||
      !std::all_of(identity.version.begin(), identity.version.end(), is_data)) {
    return std::nullopt;
  }
  Block block{};
  MessageWriter writer(block);
  const auto add_number = [&](std::uint32_t number) {
    for (std::size_t i = 0; i < kNumberSize; ++i, number >>= 7U) writer.add(number & kDataMask);
  };
  writer.add(kReplyHeader);
  add_number(identity.id);
  writer.text(identity.name);
  for (std::size_t i = identity.name.size(); i < kNameSize; ++i) writer.add(0);
  writer.add(identity.version);
  add_number(identity.features);
  writer.end();
  return block;
}

/// The same, where such a mistake fails to compile.
consteval Block block_for(const Identity& identity) { return encode(identity).value(); }

/// The name points into `message`.
inline std::optional<Identity> parse(Bytes message) {
  const std::optional<Bytes> body = body_after(kReplyHeader, message);
  if (!body || message.size() != Block{}.size()) return std::nullopt;
  // The fifth byte holds four bits. Published hosts keep three, and lose bit 31.
  const auto number = [](Bytes bytes) {
    std::uint32_t value = 0;
    for (std::size_t i = kNumberSize; i-- > 0;) value = value << 7U | bytes[i];
    return value;
  };
  const Bytes name = body->subspan(kNumberSize, kNameSize);
  const Bytes version = body->subspan(kNumberSize + kNameSize);
  const auto length =
      static_cast<std::size_t>(std::find(name.begin(), name.end(), 0) - name.begin());
  return Identity{number(*body),
                  {reinterpret_cast<const char*>(name.data()), length},
                  {version[0], version[1], version[2]},
                  number(body->last(kNumberSize))};
}

class DeviceService final : public Service {
 public:
  explicit DeviceService(const Block& block) : block_(block) {}

  Served serve(const Request& request, MessageWriter& reply) override {
    if (!starts_with(request.bytes, kRequest)) return Served::kNotMine;
    reply.add(block_);
    return Served::kDone;
  }

 private:
  Block block_;
};

}  // namespace sysex::midimind
