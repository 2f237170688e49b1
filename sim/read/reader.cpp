#include "sim/read/reader.hpp"

#include "sim/base/error.hpp"
#include "sim/read/capture_file.hpp"
#include "sim/read/capture_reader.hpp"
#include "sim/read/foreign_files.hpp"
#include "sim/read/syx_reader.hpp"
#include "sim/read/text_reader.hpp"
#include "sim/read/unicode.hpp"

namespace sysexbench {

std::unique_ptr<Reader> open_reader(ByteSource& source, const ReadOptions& options,
                                    EventSink& notes) {
  constexpr std::size_t kMagicSize = 4;
  constexpr std::size_t kSampleSize = std::size_t{64} * 1024;
  const Bytes magic = source.peek(kMagicSize);
  if (magic.empty()) {
    throw Error("{} is empty; give a USB capture or a .syx file", source.name());
  }
  if (is_pcap(magic)) return read_capture(open_pcap(source), source.name(), options, notes);
  if (is_pcapng(magic)) return read_capture(open_pcapng(source), source.name(), options, notes);

  const Bytes sample = source.peek(kSampleSize);
  std::string_view likeness = foreign_format(sample);
  if (likeness.ends_with("text") || (likeness.empty() && utf16_order(sample) && !is_syx(sample))) {
    if (std::unique_ptr<Reader> reader = read_text(source, sample, notes)) return reader;
  }
  if (likeness.empty() && is_syx(sample)) {
    if (options.device && *options.device != DeviceId{}) {
      throw Error("{} is a .syx file and has no devices; leave out --device", source.name());
    }
    return read_syx(source);
  }
  if (likeness.empty()) likeness = "binary data of another kind";
  throw Error("{} looks like {}; give a USB capture (pcap or pcapng), a .syx file or hex text",
              source.name(), likeness);
}

}  // namespace sysexbench
