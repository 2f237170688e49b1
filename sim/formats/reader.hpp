// The one interface through which every kind of input file is read.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "sim/base/event.hpp"
#include "sim/base/transfer.hpp"
#include "sim/formats/byte_source.hpp"

namespace sysexbench {

struct ReadOptions {
  std::optional<DeviceId> device{};
  /// Endpoint addresses to take as MIDI, whatever the descriptors and the traffic say.
  std::vector<std::uint8_t> endpoints{};
};

class Reader {
 public:
  virtual ~Reader() = default;

  /// The next MIDI transfer, valid until the next call; null at the end. Times never decrease.
  /// Throws Error for damage, after yielding all that stands before it, and for input without MIDI.
  virtual const Transfer* next() = 0;

  /// How far the input has got in time, traffic that is not MIDI included.
  virtual Duration time() const = 0;
};

/// Tells the format from the content, and throws Error if it is none that can be read. Devices and
/// warnings go to `notes`. The source and the sink must outlive the reader.
std::unique_ptr<Reader> open_reader(ByteSource& source, const ReadOptions& options,
                                    EventSink& notes);

}  // namespace sysexbench
