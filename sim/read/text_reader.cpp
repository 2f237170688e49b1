#include "sim/read/text_reader.hpp"

#include <map>

#include "sim/base/limits.hpp"
#include "sim/base/packetizer.hpp"
#include "sim/base/text.hpp"
#include "sim/read/line_source.hpp"
#include "sim/read/text_dialect.hpp"

namespace sysexbench {
namespace {

constexpr std::size_t kTitleLines = 3;

class TextReader final : public Reader {
 public:
  TextReader(ByteSource& source, const TextDialect& dialect, EventSink& notes)
      : lines_(source), dialect_(dialect), notes_(&notes) {}

  const Transfer* next() override {
    packets_.clear();
    transfer_.uncaptured = 0;
    while (packets_.empty() && transfer_.uncaptured == 0) {
      if (used_ == line_.bytes.size() && !line_.is_cut && !read_line()) return flush_a_stream();
      const Bytes piece = head_of(Bytes(line_.bytes).subspan(used_), kBytesPerTransfer);
      stream_->push(piece, packets_);
      used_ += piece.size();
      if (used_ != line_.bytes.size() || !std::exchange(line_.is_cut, false)) continue;
      stream_->flush(packets_);
      transfer_.uncaptured = 1;
    }
    transfer_.bytes = packets_;
    return &transfer_;
  }

  Duration time() const override { return transfer_.time; }

 private:
  static constexpr std::size_t kBytesPerTransfer = 48;
  using StreamKey = std::pair<DeviceId, Direction>;

  bool read_line() {
    while (const std::optional<std::string_view> line = lines_.next()) {
      const std::string_view text = trim(*line);
      if (text.empty() || text.starts_with('#') || text.starts_with("//")) continue;
      try {
        line_ = dialect_.read(text);
      } catch (const Error& error) {
        if (stream_ != nullptr || ++titles_ > kTitleLines || dialect_.is_typical(text)) {
          throw lines_.mistake(error.what());
        }
        continue;
      }
      used_ = 0;
      if (line_.bytes.empty() && !line_.is_cut) continue;
      begin_line();
      return true;
    }
    return false;
  }

  void begin_line() {
    if (line_.time) {
      // A clock that shows the time of day comes round at midnight.
      constexpr std::chrono::hours kDay{24};
      Duration step = *line_.time - latest_stamp_.value_or(*line_.time);
      if (step < -kDay / 2) step += kDay;
      transfer_.time += std::clamp<Duration>(step, {}, 365 * kDay);
      latest_stamp_ = line_.time;
    }
    transfer_.position = {Position::Unit::kLine, lines_.number()};
    transfer_.direction = line_.direction;
    transfer_.device = device_for(line_.port);
    stream_ = &streams_.try_emplace({transfer_.device, line_.direction}, Cable{0}).first->second;
  }

  DeviceId device_for(const std::string& port) {
    const auto [entry, is_new] =
        devices_.emplace(port, DeviceId{0, static_cast<std::uint16_t>(devices_.size())});
    if (devices_.size() > kMaxMidiEndpoints / 2) throw lines_.mistake("there are too many ports");
    if (is_new && !port.empty()) {
      notes_->on_event({.type = EventType::kDevice,
                        .time = transfer_.time,
                        .device = entry->second,
                        .text = printable(port)});
    }
    return entry->second;
  }

  const Transfer* flush_a_stream() {
    for (auto& [key, stream] : streams_) {
      stream.flush(packets_);
      if (packets_.empty()) continue;
      std::tie(transfer_.device, transfer_.direction) = key;
      transfer_.bytes = packets_;
      return &transfer_;
    }
    return nullptr;
  }

  LineSource lines_;
  TextDialect dialect_;
  EventSink* notes_;
  LoggedLine line_;
  std::size_t used_ = 0;
  std::size_t titles_ = 0;
  std::optional<Duration> latest_stamp_;
  std::map<std::string, DeviceId> devices_;
  std::map<StreamKey, Packetizer> streams_;
  Packetizer* stream_ = nullptr;
  ByteVector packets_;
  Transfer transfer_;
};

}  // namespace

std::unique_ptr<Reader> read_text(ByteSource& source, Bytes sample, EventSink& notes) {
  constexpr std::size_t kLinesLookedAt = 40;
  ByteSource beginning = ByteSource::from_memory(sample);
  LineSource lines(beginning);
  std::size_t looked_at = 0;
  while (const std::optional<std::string_view> line = lines.next()) {
    const std::string_view text = trim(*line);
    if (text.empty() || text.starts_with('#') || text.starts_with("//")) continue;
    for (const TextDialect& dialect : text_dialects()) {
      if (dialect.is_typical(text)) return std::make_unique<TextReader>(source, dialect, notes);
    }
    if (++looked_at == kLinesLookedAt) break;
  }
  return nullptr;
}

}  // namespace sysexbench
