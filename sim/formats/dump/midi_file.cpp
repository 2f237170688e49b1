#include "sim/formats/dump/midi_file.hpp"

#include <queue>

#include "sim/base/limits.hpp"
#include "sim/base/packetizer.hpp"
#include "sim/formats/dump/mac_binary.hpp"
#include "sim/formats/dump/midi_track.hpp"

namespace sysexbench {
namespace {

constexpr std::size_t kChunkHeaderSize = 8;
constexpr std::size_t kRiffHeaderSize = 20;

// Where MThd stands, behind what may be wrapped around it.
std::optional<std::size_t> start_of_midi_file(Bytes sample) {
  const std::string_view text = as_text(sample);
  const std::size_t start = text.starts_with("RIFF")    ? kRiffHeaderSize
                            : mac_binary_length(sample) ? kMacBinaryHeaderSize
                                                        : 0;
  return text.size() > start && text.substr(start).starts_with("MThd") ? std::optional(start)
                                                                       : std::nullopt;
}

class MidiFileReader final : public Reader {
 public:
  MidiFileReader(ByteSource& source, EventSink& notes) : source_(&source), notes_(&notes) {
    source.skip(start_of_midi_file(source.peek(kMacBinaryHeaderSize + 4)).value_or(0));
    read_chunks();
    for (std::size_t track = 0; track < tracks_.size() && (!is_sequential_ || due_.empty());
         ++track)
      queue_next_of(track);
  }

  const Transfer* next() override {
    constexpr std::size_t kBytesPerTransfer = 48;
    packets_.clear();
    while (packets_.empty()) {
      if (rest_.empty() && !take_event()) return finish();
      const Bytes piece = head_of(rest_, kBytesPerTransfer);
      transfer_.position = {Position::Unit::kByte, offset_};
      packetizer_.push(piece, packets_);
      rest_ = rest_.subspan(piece.size());
      offset_ += piece.size();
    }
    transfer_.bytes = packets_;
    has_yielded_ = true;
    return &transfer_;
  }

  Duration time() const override { return transfer_.time; }

 private:
  using Due = std::pair<std::uint64_t, std::size_t>;  // tick, track

  // All at once, since the tracks of format 1 sound together.
  void read_chunks() {
    const Bytes header = source_->peek(kChunkHeaderSize + 6);
    if (header.size() < kChunkHeaderSize + 6)
      throw Error("{} is a MIDI file that ends within its header", source_->name());
    const auto format = load<std::uint16_t>(header, 8, ByteOrder::kBig);
    const auto promised = load<std::uint16_t>(header, 10, ByteOrder::kBig);
    if (format > 2)
      throw Error("{} is a MIDI file of format {}; only 0 to 2 exist", source_->name(), format);
    is_sequential_ = format == 2;
    set_division(load<std::uint16_t>(header, 12, ByteOrder::kBig));

    for (Bytes chunk; (chunk = source_->peek(kChunkHeaderSize)).size() == kChunkHeaderSize &&
                      tracks_.size() <= UINT16_MAX;) {
      const bool is_track = as_text(chunk).starts_with("MTrk");
      if (!is_track && tracks_.size() >= std::max<std::size_t>(promised, 1)) return;  // padding
      const auto length = load<std::uint32_t>(chunk, 4, ByteOrder::kBig);
      source_->skip(kChunkHeaderSize);
      const std::uint64_t start = source_->offset();
      ByteVector bytes = read_chunk(length);
      const bool is_whole = bytes.size() == length;
      if (is_track) tracks_.emplace_back(std::move(bytes), start, is_whole);
    }
    is_cut_short_ = is_cut_short_ || tracks_.size() < promised;
  }

  ByteVector read_chunk(std::size_t length) {
    ByteVector bytes;
    bytes.reserve(std::min(length, kMaxMidiFileBytes));
    for (Bytes piece;
         !(piece = source_->peek(std::min(length - bytes.size(), kMebibyte))).empty();) {
      source_->skip(piece.size());
      if (source_->offset() > kMaxMidiFileBytes) break;
      append(bytes, piece);
    }
    if (source_->offset() > kMaxMidiFileBytes)
      throw Error("{} goes past the limit of {} MiB for a MIDI file; split it", source_->name(),
                  kMaxMidiFileBytes / kMebibyte);
    is_cut_short_ = is_cut_short_ || bytes.size() < length;
    return bytes;
  }

  void set_division(unsigned division) {
    const bool is_in_frames = (division & 0x8000U) != 0;
    const unsigned frames = 256 - (division >> 8U);
    ticks_per_beat_ = is_in_frames ? 0 : std::max(division, 1U);
    micros_per_tick_ =
        is_in_frames ? 1e6 / ((frames == 29 ? 29.97 : frames) * std::max(division & 0xFFU, 1U))
                     : 500'000.0 / ticks_per_beat_;
  }

  // Damage ends its track only, and is reported at the end.
  void queue_next_of(std::size_t index) {
    MidiTrack& track = tracks_[index];
    try {
      if (!track.advance()) return;
    } catch (const Error& error) {
      if (damage_.empty()) damage_ = error.what();
      return;
    }
    // Another track's events must not land in the middle of a SysEx that is split.
    due_.emplace(is_sysex_open_ && track.event().status == sysex::kSysexEnd ? 0 : track.tick() + 1,
                 index);
  }

  bool take_event() {
    if (current_) {
      queue_next_of(*current_);
      for (std::size_t track = *current_ + 1;
           is_sequential_ && due_.empty() && track < tracks_.size(); ++track) {
        tick_ = 0;
        queue_next_of(track);
      }
    }
    current_.reset();
    if (due_.empty()) return false;
    current_ = due_.top().second;
    due_.pop();
    const MidiTrack& track = tracks_[*current_];
    const MidiTrack::TrackEvent& event = track.event();
    if (track.tick() > tick_)
      micros_ +=
          static_cast<double>(track.tick() - std::exchange(tick_, track.tick())) * micros_per_tick_;
    transfer_.time = Duration(static_cast<std::int64_t>(std::min(micros_ + 0.5, 1e18)));
    if (event.tempo != 0 && ticks_per_beat_ != 0)
      micros_per_tick_ = static_cast<double>(event.tempo) / ticks_per_beat_;
    if (!event.fault.empty()) {
      notes_->on_event({.type = EventType::kFinding,
                        .time = transfer_.time,
                        .cable = Cable{0},
                        .position = {Position::Unit::kByte, event.offset},
                        .kind = "bad-event-length",
                        .text = event.fault});
    }
    if (event.status == MidiTrack::kMeta) return true;

    offset_ = event.offset;
    rest_ = event.data;
    const bool is_sysex =
        event.status == sysex::kSysexStart || (event.status == sysex::kSysexEnd && is_sysex_open_);
    is_sysex_open_ = is_sysex && (rest_.empty() || rest_.back() != sysex::kSysexEnd);
    if (event.status != sysex::kSysexEnd) packetizer_.push(event.status, packets_);
    return true;
  }

  const Transfer* finish() {
    packetizer_.flush(packets_);
    transfer_.bytes = packets_;
    if (!packets_.empty()) return &transfer_;
    if (!damage_.empty()) throw Error("{} is a damaged MIDI file: {}", source_->name(), damage_);
    if (!has_yielded_) throw Error("{} is a MIDI file with no MIDI message in it", source_->name());
    if (is_cut_short_ && !std::exchange(has_warned_, true)) {
      const std::string text = source_->name() + " is cut short; all that it holds was read";
      notes_->on_event({.type = EventType::kWarning, .time = transfer_.time, .text = text});
    }
    return nullptr;
  }

  ByteSource* source_;
  EventSink* notes_;
  std::vector<MidiTrack> tracks_;
  std::priority_queue<Due, std::vector<Due>, std::greater<>> due_;
  std::optional<std::size_t> current_;
  bool is_sequential_ = false;

  unsigned ticks_per_beat_ = 0;  // 0 if ticks are parts of video frames
  double micros_per_tick_ = 0;
  double micros_ = 0;
  std::uint64_t tick_ = 0;

  Bytes rest_;  // of the current event
  std::uint64_t offset_ = 0;
  bool is_sysex_open_ = false;
  Packetizer packetizer_{Cable{0}};
  ByteVector packets_;
  Transfer transfer_;

  std::string damage_;
  bool is_cut_short_ = false;
  bool has_yielded_ = false;
  bool has_warned_ = false;
};

}  // namespace

bool is_midi_file(Bytes sample) { return start_of_midi_file(sample).has_value(); }

std::unique_ptr<Reader> read_midi_file(ByteSource& source, EventSink& notes) {
  return std::make_unique<MidiFileReader>(source, notes);
}

}  // namespace sysexbench
