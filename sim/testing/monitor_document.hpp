// Test support: a document as MIDI Monitor saves it.
#pragma once

#include <string>
#include <utility>

#include "sim/base/bytes.hpp"

namespace sysexbench::testing {

/// Each call returns the number of the object that it adds. The last is the top.
class PropertyListWriter {
 public:
  using Object = std::uint32_t;

  Object data(Bytes bytes) { return add(0x4F, bytes.size(), bytes); }
  Object text(std::string_view ascii) { return add(0x5F, ascii.size(), as_bytes(ascii)); }
  Object integer(std::uint64_t value) { return add_number(0x13, value); }
  Object reference(std::uint64_t place) { return add_number(0x87, place); }
  Object array(const std::vector<Object>& elements) {
    return add(0xAF, elements.size(), list(elements));
  }
  Object dictionary(const std::vector<std::pair<std::string_view, Object>>& entries) {
    std::vector<Object> all(2 * entries.size());
    for (std::size_t i = 0; i < entries.size(); ++i) {
      all[i] = text(entries[i].first);
      all[entries.size() + i] = entries[i].second;
    }
    return add(0xDF, entries.size(), list(all));
  }

  ByteVector finish() {
    const std::uint64_t table = file_.size();
    append(file_, list(offsets_));
    for (const std::uint64_t field :
         {std::uint64_t{0x0404}, offsets_.size(), offsets_.size() - 1, table})
      put(file_, field, ByteOrder::kBig);
    return file_;
  }

 private:
  static ByteVector list(const std::vector<Object>& numbers) {
    ByteVector bytes;
    for (const Object number : numbers) put(bytes, number, ByteOrder::kBig);
    return bytes;
  }
  Object begin(std::uint8_t marker) {
    offsets_.push_back(static_cast<std::uint32_t>(file_.size()));
    file_.push_back(marker);
    return static_cast<Object>(offsets_.size() - 1);
  }
  Object add_number(std::uint8_t marker, std::uint64_t value) {
    const Object object = begin(marker);
    put(file_, value, ByteOrder::kBig);
    return object;
  }
  Object add(std::uint8_t marker, std::size_t count, Bytes body) {
    const Object object = begin(marker);
    file_.push_back(0x12);
    put(file_, static_cast<std::uint32_t>(count), ByteOrder::kBig);
    append(file_, body);
    return object;
  }

  ByteVector file_ = to_vector(as_bytes("bplist00"));
  std::vector<std::uint32_t> offsets_;
};

/// Each message has the name of its endpoint. They are a millisecond apart.
inline ByteVector monitor_document(
    const std::vector<std::pair<std::string, ByteVector>>& messages) {
  PropertyListWriter archive;
  std::vector<PropertyListWriter::Object> objects{archive.text("$null")};
  const auto archived = [&](PropertyListWriter::Object object) {
    objects.push_back(object);
    return archive.reference(objects.size() - 1);
  };
  std::vector<PropertyListWriter::Object> list;
  for (const auto& [endpoint, bytes] : messages) {
    const bool has_end = bytes.back() == sysex::kSysexEnd;
    ByteVector data(bytes.begin() + 1, bytes.end() - (has_end ? 1 : 0));
    const bool is_sysex = bytes[0] == sysex::kSysexStart;
    if (!is_sysex) data.resize(2);
    list.push_back(archived(
        archive.dictionary({{"statusByte", archive.integer(bytes[0])},
                            {"timeStampInNanos", archive.integer(1'000'000 * list.size())},
                            {"originatingEndpoint", archived(archive.text(endpoint))},
                            {"wasReceivedWithEOX", archive.integer(has_end ? 1 : 0)},
                            {is_sysex ? "data" : "dataBytes",
                             is_sysex ? archived(archive.data(data)) : archive.data(data)}})));
  }
  const auto top = archive.dictionary(
      {{"root", archived(archive.dictionary({{"NS.objects", archive.array(list)}}))}});
  archive.dictionary({{"$top", top}, {"$objects", archive.array(objects)}});
  PropertyListWriter document;
  document.dictionary({{"messageData", document.data(archive.finish())}});
  return document.finish();
}

}  // namespace sysexbench::testing
