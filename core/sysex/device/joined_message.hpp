// Public. The reference device's use of multi-part messages: it keeps the latest, to be asked for.
#pragma once

#include "sysex/protocol/bench_control.hpp"
#include "sysex/protocol/joiner.hpp"
#include "sysex/protocol/service.hpp"

namespace sysex {

class JoinedMessage final : public Service, multipart::Listener {
 public:
  static constexpr std::size_t kLongestPayload = 1024;

  Served serve(const Request& request, MessageWriter& reply) override {
    if (starts_with(request.bytes, bench_control::kJoinedRequest))
      return report(request.round, reply);
    const std::optional<multipart::Frame> frame = multipart::parse_frame(request.bytes);
    const auto source = static_cast<multipart::Source>(request.cable);
    return frame && joiner_.take(source, *frame, request.now) ? Served::kDone : Served::kNotMine;
  }

  void on_bus_reset() override {
    joiner_.flush();
    size_ = 0;
  }

 private:
  void on_joined(multipart::Source /*source*/, std::uint8_t /*first_crc*/, Bytes payload) override {
    size_ = payload.size();
    std::copy(payload.begin(), payload.end(), payload_.begin());
  }

  Served report(std::uint32_t round, MessageWriter& reply) const {
    constexpr std::size_t kBytesPerRound = 64;
    if (round == 0) reply.add(bench_control::kJoinedHeader);
    const std::size_t end = std::min<std::size_t>((round + 1) * kBytesPerRound, size_);
    for (std::size_t i = round * kBytesPerRound; i < end; ++i) reply.nibbles(payload_[i]);
    if (end < size_) return Served::kAgain;
    reply.end();
    return Served::kDone;
  }

  multipart::JoinerMemory<2, kLongestPayload> memory_;
  multipart::Joiner joiner_{memory_, *this};
  std::array<std::uint8_t, kLongestPayload> payload_{};
  std::size_t size_ = 0;
};

}  // namespace sysex
