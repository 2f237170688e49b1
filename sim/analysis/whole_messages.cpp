#include "sim/analysis/whole_messages.hpp"

#include "sim/analysis/analyzer.hpp"
#include "sim/base/error.hpp"
#include "sim/base/limits.hpp"
#include "sim/base/packetizer.hpp"
#include "sim/formats/byte_source.hpp"
#include "sim/formats/reader.hpp"

namespace sysexbench {
namespace {

class MessageCollector final : public EventSink {
 public:
  explicit MessageCollector(std::string name) : name_(std::move(name)) {}

  void on_event(const Event& event) override {
    if (event.direction != Direction::kOut) return;
    const bool is_harmless = event.kind == "dirty-padding";
    if ((event.type == EventType::kFinding && !is_harmless) || event.type == EventType::kWarning) {
      const Position& place = event.position;
      throw Error("{}{}: {}; nothing was sent", name_,
                  place.unit == Position::Unit::kNone
                      ? ""
                      : fmt::format(", {} {}", name_of(place.unit), place.value),
                  event.text);
    }
    if (!is_message(event)) return;
    size_ += event.data.size() + 2 * sizeof(ByteVector);
    if (size_ > kMaxSysexBytes + kMebibyte) {
      throw Error("{} holds more than {} MiB to send; split it", name_, kMaxSysexBytes / kMebibyte);
    }
    messages_.push_back(to_vector(event.data));
  }

  std::vector<ByteVector> take() {
    if (messages_.empty()) throw Error("{} holds no message to send", name_);
    return std::move(messages_);
  }

 private:
  std::string name_;
  std::vector<ByteVector> messages_;
  std::size_t size_ = 0;
};

}  // namespace

std::vector<ByteVector> whole_messages_in_file(const std::string& path) {
  ByteSource source = ByteSource::open(path);
  MessageCollector collector(source.name());
  const std::unique_ptr<Reader> reader = open_reader(source, {}, collector);
  Analyzer analyzer({.timeout = {}}, collector);
  while (const Transfer* transfer = reader->next()) analyzer.feed(*transfer);
  analyzer.finish(reader->time());
  return collector.take();
}

std::vector<ByteVector> whole_messages_in_stream(Bytes stream) {
  MessageCollector collector("the hex");
  Analyzer analyzer({.timeout = {}}, collector);
  analyzer.feed({.bytes = packetize(Cable{0}, stream)});
  analyzer.finish({});
  return collector.take();
}

}  // namespace sysexbench
