// libFuzzer: any file, through its reader, the receiver and the decoders.
#include "sim/base/error.hpp"
#include "sim/decode/describe.hpp"
#include "sim/read/byte_source.hpp"
#include "sim/read/reader.hpp"
#include "sim/replay/analyzer.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace sysexbench;
  EventCallback sink([](const Event& event) {
    if (is_message(event)) describe(event.data);
  });
  try {
    ByteSource source = ByteSource::from_memory({data, size});
    const std::unique_ptr<Reader> reader = open_reader(source, {}, sink);
    Analyzer analyzer({}, sink);
    while (const Transfer* transfer = reader->next()) analyzer.feed(*transfer);
    analyzer.finish(reader->time());
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
