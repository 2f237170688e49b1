#include "sysex/protocol/multipart.hpp"

#include <array>

namespace sysex::multipart {
namespace {

template <typename Payload>
std::uint8_t crc_of(std::size_t total, std::size_t index, const Payload& payload) {
  std::uint8_t crc = 0;
  for (const std::size_t field : {total, index, payload.size()}) {
    crc = add_to_crc(crc, static_cast<std::uint8_t>(field));
  }
  for (std::size_t i = 0; i < payload.size(); ++i) crc = add_to_crc(crc, payload[i]);
  return crc;
}

void write(MessageWriter& writer, std::array<std::size_t, 4> fields, Bytes payload) {
  writer.add(kSysexStart);
  for (const std::size_t field : fields) writer.nibbles(static_cast<std::uint8_t>(field));
  for (const std::uint8_t byte : payload) writer.nibbles(byte);
  writer.end();
}

}  // namespace

bool Frame::has_right_crc() const { return crc == crc_of(total, index, *this); }

std::optional<Frame> parse_frame(Bytes message) {
  const std::optional<Bytes> body = body_after({&kSysexStart, 1}, message);
  if (!body || message.size() < kFrameOverhead ||
      message.size() > kFrameOverhead + 2 * kBleFramePayload ||
      !std::all_of(body->begin(), body->end(), [](std::uint8_t byte) { return byte <= 0xF; })) {
    return std::nullopt;
  }
  const Frame fields{.nibbles = *body};
  const Frame frame{fields[0], fields[1], fields[2], body->subspan(8)};
  if (frame.index >= frame.total || frame.nibbles.size() != 2 * std::size_t{fields[3]})
    return std::nullopt;
  return frame;
}

void write_frame(MessageWriter& writer, Bytes payload, std::size_t index, std::size_t per_frame) {
  const std::size_t total = frames_for(payload.size(), per_frame);
  const std::size_t offset = index * per_frame;
  const Bytes piece = payload.subspan(offset, std::min(per_frame, payload.size() - offset));
  write(writer, {crc_of(total, index, piece), total, index, piece.size()}, piece);
}

void write_as_one_frame(MessageWriter& writer, std::uint8_t first_crc, Bytes payload,
                        bool has_ble_prefix) {
  if (has_ble_prefix) writer.add({0x80, 0x80});
  write(writer, {first_crc, 1, 0, 0}, payload);
}

}  // namespace sysex::multipart
