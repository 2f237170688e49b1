#include "sim/formats/dump/property_list.hpp"

#include "sim/base/error.hpp"
#include "sim/base/unicode.hpp"

namespace sysexbench {
namespace {

enum PlistType : std::uint8_t {
  kTruth = 0x0,
  kInteger = 0x1,
  kData = 0x4,
  kAscii = 0x5,
  kUtf16 = 0x6,
  kReference = 0x8,
  kArray = 0xA,
  kDictionary = 0xD,
};

constexpr std::size_t kTrailerSize = 32;
constexpr std::uint64_t kMostKeys = 64;

}  // namespace

PropertyList::PropertyList(Bytes file)
    : file_(file),
      offset_size_(integer_at(file.size() - kTrailerSize + 6, 1)),
      reference_size_(integer_at(file.size() - kTrailerSize + 7, 1)),
      objects_(integer_at(file.size() - kTrailerSize + 8, 8)),
      top_(integer_at(file.size() - kTrailerSize + 16, 8)),
      table_(integer_at(file.size() - kTrailerSize + 24, 8)) {
  if (objects_ > file.size() || offset_size_ == 0 || reference_size_ == 0)
    throw Error("its end is missing");
  bytes_at(table_, objects_ * offset_size_);
}

Bytes PropertyList::bytes_at(std::uint64_t offset, std::uint64_t size) const {
  if (offset > file_.size() || size > file_.size() - offset)
    throw Error("it refers to bytes past its end");
  return file_.subspan(offset, size);
}

std::uint64_t PropertyList::integer_at(std::uint64_t offset, std::uint64_t size) const {
  if (size > 2 * sizeof(std::uint64_t)) throw Error("a number in it is too long");
  std::uint64_t value = 0;
  for (const std::uint8_t byte : bytes_at(offset, size)) value = value << 8U | byte;
  return value;
}

PropertyList::Body PropertyList::body_of(Object object) const {
  if (object >= objects_) throw Error("it refers to an object that it lacks");
  const std::uint64_t offset = integer_at(table_ + object * offset_size_, offset_size_);
  const unsigned marker = bytes_at(offset, 1)[0];
  const Body body{marker >> 4U, marker & 0x0FU, offset + 1};
  if (body.count != 0x0F || body.type < kData || body.type == kReference) return body;
  const std::size_t width = std::size_t{1} << (bytes_at(body.offset, 1)[0] & 0x0FU);
  const std::uint64_t count = integer_at(body.offset + 1, width);
  bytes_at(body.offset, count);
  return {body.type, count, body.offset + 1 + width};
}

PropertyList::Body PropertyList::body_of(Object object, unsigned type) const {
  const Body body = body_of(object);
  if (body.type != type) throw Error("an object in it is of the wrong type");
  return body;
}

bool PropertyList::is_dictionary(Object object) const {
  return body_of(object).type == kDictionary;
}

std::optional<PropertyList::Object> PropertyList::find(Object dictionary,
                                                       std::string_view key) const {
  const Body body = body_of(dictionary, kDictionary);
  const auto reference = [&](std::uint64_t i) {
    return integer_at(body.offset + i * reference_size_, reference_size_);
  };
  for (std::uint64_t i = 0; i < std::min(body.count, kMostKeys); ++i) {
    if (text(reference(i), key.size() + 1) == key) return reference(body.count + i);
  }
  return std::nullopt;
}

PropertyList::Object PropertyList::at(Object dictionary, std::string_view key) const {
  const std::optional<Object> value = find(dictionary, key);
  if (!value) throw Error("it lacks '{}'", key);
  return *value;
}

std::uint64_t PropertyList::size_of(Object array) const { return body_of(array, kArray).count; }

PropertyList::Object PropertyList::element(Object array, std::uint64_t index) const {
  const Body body = body_of(array, kArray);
  if (index >= body.count) throw Error("it refers to an element that it lacks");
  return integer_at(body.offset + index * reference_size_, reference_size_);
}

std::uint64_t PropertyList::number(Object object) const {
  const Body body = body_of(object);
  if (body.type == kTruth) return body.count & 1U;
  if (body.type == kReference) return integer_at(body.offset, body.count + 1);
  return integer_at(body_of(object, kInteger).offset, std::uint64_t{1} << body.count);
}

Bytes PropertyList::data(Object object) const {
  const Body body = body_of(object, kData);
  return bytes_at(body.offset, body.count);
}

std::string PropertyList::text(Object object, std::size_t most) const {
  const Body body = body_of(object);
  const std::uint64_t count = std::min<std::uint64_t>(body.count, most);
  if (body.type == kUtf16) return utf16_to_utf8(bytes_at(body.offset, 2 * count), ByteOrder::kBig);
  return std::string(as_text(bytes_at(body_of(object, kAscii).offset, count)));
}

}  // namespace sysexbench
