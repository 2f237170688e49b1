#include "sim/formats/reader.hpp"

#include "sim/base/text.hpp"
#include "sim/formats/capture/capture_reader.hpp"
#include "sim/formats/capture/usbmon_text.hpp"
#include "sim/formats/dump/midi_file.hpp"
#include "sim/formats/dump/syx_reader.hpp"
#include "sim/formats/foreign_files.hpp"
#include "sim/formats/text/line_source.hpp"
#include "sim/formats/text/text_reader.hpp"

namespace sysexbench {
namespace {

constexpr std::string_view kWhatToGive =
    "give a USB capture, a .syx or MIDI file, hex text or a MIDI program's log";

// Null if no line near the beginning is of a known kind.
std::unique_ptr<Reader> open_text(ByteSource& source, Bytes sample, const ReadOptions& options,
                                  EventSink& notes) {
  constexpr std::size_t kLinesLookedAt = 40;
  ByteSource beginning = ByteSource::from_memory(sample);
  LineSource lines(beginning);
  std::size_t looked_at = 0;
  while (const std::optional<std::string_view> line = lines.next()) {
    if (is_remark(*line)) continue;
    if (is_usbmon_line(*line))
      return read_capture(open_usbmon_text(source), source.name(), options, notes);
    if (const TextDialect* dialect = dialect_of(trim(*line)))
      return read_text(source, *dialect, options, notes);
    if (++looked_at == kLinesLookedAt) break;
  }
  return nullptr;
}

}  // namespace

std::unique_ptr<Reader> open_reader(ByteSource& source, const ReadOptions& options,
                                    EventSink& notes) {
  constexpr std::size_t kMagicSize = 4;
  constexpr std::size_t kSampleSize = std::size_t{64} * 1024;
  if (is_gzip(source.peek(kMagicSize))) {
    source.unpack([&notes](const std::string& text) {
      notes.on_event({.type = EventType::kWarning, .text = text});
    });
  }
  const Bytes magic = source.peek(kMagicSize);
  if (magic.empty()) throw Error("{} is empty; {}", source.name(), kWhatToGive);
  if (is_pcap(magic)) return read_capture(open_pcap(source), source.name(), options, notes);
  if (is_pcapng(magic)) return read_capture(open_pcapng(source), source.name(), options, notes);

  const Bytes sample = source.peek(kSampleSize);
  const std::string_view likeness = foreign_format(sample);
  if (may_be_text(sample) && (likeness.empty() || likeness.ends_with("text"))) {
    if (std::unique_ptr<Reader> reader = open_text(source, sample, options, notes)) return reader;
  }
  const bool has_tracks = is_midi_file(sample);
  if (!has_tracks && (!likeness.empty() || !is_syx(sample))) {
    throw Error("{} looks like {}; {}", source.name(),
                likeness.empty() ? unknown_binary(sample) : std::string(likeness), kWhatToGive);
  }
  if (options.device && *options.device != DeviceId{}) {
    throw Error("{} is a {} file and has no devices; leave out --device", source.name(),
                has_tracks ? "MIDI" : ".syx");
  }
  return has_tracks ? read_midi_file(source, notes) : read_syx(source);
}

}  // namespace sysexbench
