// libFuzzer: any file as firmware, and as a configuration descriptor.
#include "sim/base/error.hpp"
#include "sim/emu/elf_image.hpp"
#include "sim/usb/midi_interface.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace sysexbench;
  try {
    if (size != 0 && data[0] == 0x7F) {
      emu::ElfImage::parse({data, size}, "input").function_at(0x08000000);
    } else {
      find_midi_interface({data, size});
    }
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
