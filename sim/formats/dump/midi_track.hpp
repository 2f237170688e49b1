#pragma once

#include <utility>

#include "sim/base/bytes.hpp"
#include "sim/base/error.hpp"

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
  };

  MidiTrack(ByteVector bytes, std::uint64_t offset) : bytes_(std::move(bytes)), offset_(offset) {}

  /// Returns false at the end. Throws Error for damage.
  bool advance() {
    constexpr std::uint8_t kSetTempo = 0x51;
    constexpr std::uint8_t kEndOfTrack = 0x2F;
    if (at_ == bytes_.size()) return false;
    tick_ += take_number();
    event_ = {.offset = offset_ + at_};
    // Against the standard, real files keep running status across meta and SysEx events.
    const bool has_status = at_ == bytes_.size() || !sysex::is_data(bytes_[at_]);
    event_.status = has_status ? take_byte() : running_status_;
    if (is_cut_short_) return false;
    if (event_.status == 0) throw Error("byte {} is data without a status", event_.offset);
    if (event_.status == kMeta) {
      const std::uint8_t type = take_byte();
      const Bytes data = take(take_number());
      if (type == kSetTempo && data.size() == 3)
        event_.tempo =
            std::uint32_t{data[0]} << 16U | load<std::uint16_t>(data, 1, ByteOrder::kBig);
      if (type == kEndOfTrack && data.empty() &&
          std::all_of(bytes_.begin() + static_cast<std::ptrdiff_t>(at_), bytes_.end(),
                      sysex::is_data))
        at_ = bytes_.size();
    } else if (event_.status == sysex::kSysexStart || event_.status == sysex::kSysexEnd) {
      event_.data = take(take_number());
    } else {
      if (event_.status < sysex::kSysexStart) running_status_ = event_.status;
      event_.data = take(std::max<std::size_t>(sysex::short_message_size(event_.status), 1) - 1);
    }
    return true;
  }

  const TrackEvent& event() const { return event_; }
  std::uint64_t tick() const { return tick_; }
  bool is_cut_short() const { return is_cut_short_; }

 private:
  Bytes take(std::size_t count) {
    const Bytes taken = head_of(Bytes(bytes_).subspan(at_), count);
    at_ += taken.size();
    is_cut_short_ = is_cut_short_ || taken.size() < count;
    return taken;
  }
  std::uint8_t take_byte() {
    const Bytes taken = take(1);
    return taken.empty() ? 0 : taken[0];
  }
  std::uint32_t take_number() {
    std::uint32_t number = 0;
    for (int i = 0; i < 4; ++i) {
      const std::uint8_t byte = take_byte();
      number = number << 7U | (byte & sysex::kDataMask);
      if (sysex::is_data(byte)) return number;
    }
    throw Error("the number before byte {} is too long", offset_ + at_);
  }

  ByteVector bytes_;
  std::uint64_t offset_;
  std::size_t at_ = 0;
  std::uint64_t tick_ = 0;
  std::uint8_t running_status_ = 0;
  TrackEvent event_;
  bool is_cut_short_ = false;
};

}  // namespace sysexbench
