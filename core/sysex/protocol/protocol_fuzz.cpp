// libFuzzer: any bytes as BLE packets, multi-part frames, dumps and identity replies.
#include <fuzzer/FuzzedDataProvider.h>

#include <cstdlib>
#include <vector>

#include "sysex/protocol/ble_midi.hpp"
#include "sysex/protocol/joiner.hpp"
#include "sysex/protocol/midimind.hpp"
#include "sysex/protocol/mios32.hpp"
#include "sysex/protocol/patch_dump.hpp"
#include "sysex/protocol/universal_identity.hpp"

namespace {

using namespace sysex;

struct Checker final : ble::Sink, multipart::Listener {
  void on_bytes(Bytes bytes, ble::Timestamp /*time*/) override {
    if (bytes.empty() || !std::all_of(bytes.begin() + 1, bytes.end(), is_data)) std::abort();
  }
  void on_joined(multipart::Source /*source*/, std::uint8_t /*first_crc*/, Bytes payload) override {
    latest.assign(payload.begin(), payload.end());
  }
  std::vector<std::uint8_t> latest;
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider input(data, size);
  Checker checker;
  ble::Decoder decoder;
  multipart::JoinerMemory<2, 40> memory;
  multipart::Joiner joiner(memory, checker, {.checks_crc = false});
  for (Ticks now = 0; input.remaining_bytes() != 0;
       now += input.ConsumeIntegralInRange<Ticks>(0, 2500)) {
    const auto bytes =
        input.ConsumeBytes<std::uint8_t>(input.ConsumeIntegralInRange<std::size_t>(0, 60));
    decoder.decode(bytes, checker);
    static_cast<void>(mios32::parse(bytes));
    midimind::parse(bytes);
    static_cast<void>(universal::parse_reply(bytes));
    if (const std::optional<multipart::Frame> frame = multipart::parse_frame(bytes)) {
      joiner.take(input.ConsumeIntegralInRange<multipart::Source>(0, 2), *frame, now);
    }
    std::vector<std::uint8_t> patch(input.ConsumeIntegralInRange<std::size_t>(1, 30));
    const patch::Dialect dialect{patch::kDefaultHeader, patch.size(),
                                 static_cast<DataFormat>(now % 3),
                                 static_cast<patch::Checksum>(now / 3 % 3)};
    patch::DumpReader reader;
    reader.begin(dialect, patch);
    reader.feed(bytes);
  }
  return 0;
}
