#include "sim/formats/dump/midi_monitor_file.hpp"

#include "sim/base/limits.hpp"
#include "sim/formats/dump/property_list.hpp"
#include "sim/formats/log_reader.hpp"

namespace sysexbench {
namespace {

// The document's messageData is a second property list: a keyed archive of an array of messages,
// in which an object names another by its place in $objects.
class MonitorDocument final : public Log {
 public:
  explicit MonitorDocument(Bytes archive, std::string name)
      : name_(std::move(name)),
        archive_(archive),
        objects_(archive_.at(archive_.top(), "$objects")),
        messages_(archive_.at(member(archive_.at(archive_.top(), "$top"), "root"), "NS.objects")) {}

  std::optional<LoggedLine> next() override {
    try {
      if (done_ == archive_.size_of(messages_)) return std::nullopt;
      return line_of(follow(archive_.element(messages_, done_++)));
    } catch (const Error& error) {
      throw Error("{} is a damaged MIDI Monitor document: at message {}, {}", name_, done_,
                  error.what());
    }
  }

  Reading reading() const override { return {"a document of MIDI Monitor"}; }
  Error why_empty() const override { return Error("{} holds no MIDI message", name_); }

 private:
  using Object = PropertyList::Object;

  Object follow(Object reference) const {
    return archive_.element(objects_, archive_.number(reference));
  }
  Object member(Object object, std::string_view key) const {
    return follow(archive_.at(object, key));
  }
  // A mutable string or buffer is wrapped.
  Object unwrapped(Object object, std::string_view key) const {
    return archive_.is_dictionary(object) ? archive_.at(object, key) : object;
  }

  LoggedLine line_of(Object message) {
    LoggedLine line{.position = {Position::Unit::kFrame, done_}};
    read_bytes(message, line);
    // Messages can share their data, so that a small file could unpack without end.
    total_size_ += line.bytes.size();
    if (total_size_ > kMaxMidiFileBytes)
      throw Error("it goes past the limit of {} MiB", kMaxMidiFileBytes / kMebibyte);
    if (const std::optional<Object> nanos = archive_.find(message, "timeStampInNanos"))
      line.time = Duration(archive_.number(*nanos) / 1000);
    constexpr std::size_t kLongestName = 200;
    line.port =
        archive_.text(unwrapped(member(message, "originatingEndpoint"), "NS.string"), kLongestName);
    line.direction = line.port.starts_with("To ") ? Direction::kOut : Direction::kIn;
    for (const std::string_view word : {"To ", "From ", "$null"}) {
      if (line.port.starts_with(word)) line.port.erase(0, word.size());
    }
    return line;
  }

  void read_bytes(Object message, LoggedLine& line) const {
    const auto status =
        static_cast<std::uint8_t>(archive_.number(archive_.at(message, "statusByte")));
    // What it calls an invalid message has bytes and no status.
    if (!sysex::is_data(status)) line.bytes.push_back(status);
    if (archive_.find(message, "data")) {
      append(line.bytes, archive_.data(unwrapped(member(message, "data"), "NS.data")));
    } else if (const std::optional<Object> data = archive_.find(message, "dataBytes")) {
      append(line.bytes, head_of(archive_.data(*data),
                                 std::max<std::size_t>(sysex::short_message_size(status), 1) - 1));
    }
    if (status == sysex::kSysexStart &&
        archive_.number(archive_.at(message, "wasReceivedWithEOX")) != 0)
      line.bytes.push_back(sysex::kSysexEnd);
  }

  std::string name_;
  PropertyList archive_;
  Object objects_;
  Object messages_;
  std::uint64_t done_ = 0;
  std::uint64_t total_size_ = 0;
};

}  // namespace

std::unique_ptr<Reader> read_midi_monitor_file(ByteSource& source, const ReadOptions& options,
                                               EventSink& notes) {
  const Bytes file = source.peek_all(kMaxMidiFileBytes);
  try {
    const PropertyList document(file);
    const Bytes archive = document.data(document.at(document.top(), "messageData"));
    return read_log(std::make_unique<MonitorDocument>(archive, source.name()), source.name(),
                    options, notes);
  } catch (const Error& error) {
    throw Error("{} is a property list, but no MIDI Monitor document with messages: {}",
                source.name(), error.what());
  }
}

}  // namespace sysexbench
