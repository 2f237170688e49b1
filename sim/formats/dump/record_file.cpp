#include "sim/formats/dump/record_file.hpp"

#include <map>

#include "sim/base/text.hpp"
#include "sim/formats/dump/syx_reader.hpp"
#include "sim/formats/log_reader.hpp"

namespace sysexbench {
namespace {

constexpr std::size_t kLongestRecordHeader = 256;
constexpr std::size_t kRecordPiece = 4096;

std::size_t first_status_in(Bytes bytes, std::size_t at) {
  while (at < bytes.size() && sysex::is_data(bytes[at])) ++at;
  return at;
}

class RecordLog final : public Log {
 public:
  RecordLog(ByteSource& source, std::size_t header_size)
      : source_(&source), header_size_(header_size) {}

  std::optional<LoggedLine> next() override {
    if (!is_in_sysex_ && !skip_to_sysex()) return std::nullopt;
    const Bytes bytes = source_->peek(kRecordPiece);
    if (bytes.empty()) return std::nullopt;
    std::size_t size = first_status_in(bytes, is_in_sysex_ ? 0 : 1);
    is_in_sysex_ = size == bytes.size();
    const bool has_end = !is_in_sysex_ && bytes[size] == sysex::kSysexEnd;
    if (has_end) ++size;
    LoggedLine line{.bytes = to_vector(bytes.first(size)),
                    .is_cut = !is_in_sysex_ && !has_end,
                    .position = {Position::Unit::kByte, source_->offset()}};
    source_->skip(size);
    return line;
  }

  Reading reading() const override { return {"SysEx among other binary data"}; }

  void warn(EventSink& notes, Duration time) const override {
    const std::string text = fmt::format(
        "passed over {} around the SysEx, mostly {} at a time, as the headers of records; if they "
        "are MIDI, give --read-as bytes",
        count_of(passed_over_, "byte"), header_size_);
    notes.on_event({.type = EventType::kWarning, .time = time, .text = text});
  }

  Error why_empty() const override { return Error("{} holds no SysEx", source_->name()); }

 private:
  // A header may have an F0 of its own. What follows that ends within the header's length.
  bool skip_to_sysex() {
    for (bool is_at_header = true;; is_at_header = false) {
      const Bytes bytes = source_->peek(header_size_ + 2);
      if (bytes.empty()) return false;
      if (is_at_header && bytes.size() > header_size_ &&
          bytes[header_size_] == sysex::kSysexStart) {
        pass_over(header_size_);
        return true;
      }
      if (bytes[0] == sysex::kSysexStart) {
        const std::size_t end = first_status_in(bytes, 1);
        if (end == bytes.size() || bytes[end] == sysex::kSysexEnd) return true;
      }
      pass_over(1);
    }
  }

  void pass_over(std::size_t count) {
    source_->skip(count);
    passed_over_ += count;
  }

  ByteSource* source_;
  std::size_t header_size_;
  bool is_in_sysex_ = false;
  std::uint64_t passed_over_ = 0;
};

}  // namespace

std::optional<std::size_t> record_header_size(Bytes sample) {
  std::map<std::size_t, std::size_t> gaps;
  std::size_t messages = 0;
  std::size_t previous_end = 0;
  bool has_only_midi = true;
  for (std::size_t at = first_status_in(sample, 0); at < sample.size();) {
    const std::size_t end = first_status_in(sample, at + 1);
    if (sample[at] == sysex::kSysexStart && end < sample.size() &&
        sample[end] == sysex::kSysexEnd) {
      if (at == 0) return std::nullopt;
      if (messages++ != 0) ++gaps[at - previous_end];
      has_only_midi =
          has_only_midi && (at == previous_end ||
                            are_short_messages(sample.subspan(previous_end, at - previous_end)));
      previous_end = end + 1;
    }
    at = end;
  }
  for (const auto& [size, count] : gaps) {
    if (size != 0 && size <= kLongestRecordHeader && count * 2 >= messages && !has_only_midi)
      return size;
  }
  return std::nullopt;
}

std::unique_ptr<Reader> read_record_file(ByteSource& source, std::size_t header_size,
                                         const ReadOptions& options, EventSink& notes) {
  return read_log(std::make_unique<RecordLog>(source, header_size), source.name(), options, notes);
}

}  // namespace sysexbench
