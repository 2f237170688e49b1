// libFuzzer: any requests to the reference device, and any content in its flash and its file.
#include <fuzzer/FuzzedDataProvider.h>

#include <cstdlib>

#include "sim/backends/sim/sim_device.hpp"
#include "sim/base/packetizer.hpp"
#include "sim/bus/virtual_bus.hpp"
#include "sim/client/identify.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace sysexbench;
  try {
    from_storage_file({data, size}, "input");
    return 0;
  } catch (const Error&) {  // as nearly all input is refused, it goes on to the device
  }
  FuzzedDataProvider input(data, size);
  auto device = std::make_unique<SimDevice>(
      SimOptions{.patches = {.patch_size = 16}, .memory = {.kind = StoreKind::kFlash}});
  std::vector<std::uint32_t>& flash = device->memory().image.words;
  flash.resize(512);
  for (std::size_t i = 0, count = input.ConsumeIntegralInRange<std::size_t>(0, 24); i < count;
       ++i) {
    flash[i] = input.ConsumeIntegral<std::uint32_t>();
  }
  VirtualBus bus(std::move(device));
  const std::array<ByteVector, 4> headers{{{},
                                           {0xF0, 0, 0, 0x7E, 0x7F},
                                           {0xF0, 0, 0, 0x7E, 0x32, 0},
                                           {0xF0, 0, 0, 0x7E, 0x32, 0, 0x0D, 0}}};
  while (input.remaining_bytes() != 0) {
    ByteVector message = headers[input.ConsumeIntegralInRange<std::size_t>(0, 3)];
    append(message,
           input.ConsumeBytes<std::uint8_t>(input.ConsumeIntegralInRange<std::size_t>(0, 300)));
    bus.send(packetize(sysex::cable_at(input.ConsumeIntegralInRange<std::size_t>(0, 3)), message));
    bus.wait(Millis(input.ConsumeIntegralInRange(0, 20)));
  }
  // Whatever it was told, it still answers.
  Conversation conversation(bus, Cable{0});
  if (!ask_declaration(conversation, Millis{60'000})) std::abort();
  return 0;
}
