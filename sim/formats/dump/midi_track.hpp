#pragma once

#include <optional>
#include <string>
#include <utility>

#include "sim/base/bytes.hpp"

namespace sysexbench {

/// The events of one track of a Standard MIDI File, in turn.
class MidiTrack {
 public:
  static constexpr std::uint8_t kMeta = 0xFF;

  struct TrackEvent {
    std::uint8_t status = 0;  ///< F7 for bytes that go out as they are
    Bytes data{};
    std::uint32_t tempo = 0;   ///< microseconds a beat, if it sets that
    std::uint64_t offset = 0;  ///< in the file
    std::string fault{};       ///< if its length is wrong
  };

  /// `is_whole` says that the file holds as much of the track as its header announces.
  MidiTrack(ByteVector bytes, std::uint64_t offset, bool is_whole)
      : bytes_(std::move(bytes)), offset_(offset), is_whole_(is_whole) {}

  /// Returns false at the end. Throws Error for damage.
  bool advance();

  const TrackEvent& event() const { return event_; }
  std::uint64_t tick() const { return tick_; }

 private:
  struct Cursor {
    std::size_t at = 0;
    std::uint8_t running_status = 0;
  };

  /// An event as its lengths would have it.
  struct RawEvent {
    std::uint32_t ticks = 0;
    std::size_t begin = 0;
    std::uint8_t status = 0;
    std::uint8_t meta_type = 0;
    std::size_t data_begin = 0;
    std::size_t length = 0;
    bool overruns = false;
    std::string damage{};
  };

  RawEvent parse(Cursor& cursor) const;
  Bytes data_of(const RawEvent& event) const;
  bool goes_on_soundly(Cursor cursor, bool is_sysex_open) const;
  std::optional<std::size_t> true_length_of(const RawEvent& event) const;

  ByteVector bytes_;
  std::uint64_t offset_;
  bool is_whole_;
  Cursor cursor_;
  std::uint64_t tick_ = 0;
  TrackEvent event_;
};

}  // namespace sysexbench
