#include "sim/serve/adapter_server.hpp"

#include <istream>
#include <ostream>

#include "sim/backends/exec/adapter_protocol.hpp"

namespace sysexbench {
namespace {

std::string reply_of(Device& device, std::string_view request) {
  constexpr std::uint64_t kLongestTick = std::uint64_t{1} << 40U;
  const std::vector<std::string_view> words = words_of(request);
  const std::string_view verb = words.empty() ? "" : words[0];
  if (verb == "in") {
    const std::optional<Bytes> data = device.in();
    return data ? "data " + to_hex(*data) : "nak";
  }
  if (verb == "reset") {
    device.reset();
    return "ok";
  }
  if (const auto micros = words.size() == 2 && verb == "tick"
                              ? parse_unsigned(words[1], kLongestTick)
                              : std::nullopt) {
    device.tick(Duration(*micros));
    return "ok";
  }
  ByteVector packet;
  try {
    packet = parse_transfer_line(request);
  } catch (const Error&) {
    return "unsupported";
  }
  return verb != "out" ? "unsupported" : device.out(packet) ? "ack" : "nak";
}

}  // namespace

void serve_adapter(Device& device, const std::string& facts, std::optional<TargetFailure> failure,
                   std::istream& requests, std::ostream& replies) {
  for (std::string request; std::getline(requests, request);) {
    std::string reply = "hello " + facts;
    if (trim(request) != "hello") {
      try {
        if (!failure) reply = reply_of(device, request);
      } catch (const TargetFailure& first) {
        failure = first;
      }
      if (failure)
        reply = (failure->kind() == TargetFailure::Kind::kHang ? "hang " : "crash ") +
                printable(failure->what());
    }
    replies << reply << std::endl;
  }
}

}  // namespace sysexbench
