#include "sim/backends/sim/memory_image.hpp"

#include <zlib.h>

#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/limits.hpp"
#include "sim/formats/byte_source.hpp"
#include "sysex/storage/bank_stick.hpp"

namespace sysexbench {
namespace {

using sysex::BankStick;

constexpr std::string_view kStorageMagic = "sysexbench-store";
constexpr std::uint32_t kStorageVersion = 1;
constexpr std::size_t kWord = sizeof(std::uint32_t);

std::uint32_t crc_of(Bytes bytes) {
  return static_cast<std::uint32_t>(crc32_z(0, bytes.data(), bytes.size()));
}

}  // namespace

std::string_view name_of(StoreKind kind) {
  return kind == StoreKind::kFlash ? "flash" : "bankstick";
}

StoreKind parse_store(std::string_view name) {
  for (const StoreKind kind : {StoreKind::kBankStick, StoreKind::kFlash}) {
    if (name == name_of(kind)) return kind;
  }
  throw Error("'{}' is not a store; choose bankstick or flash", name);
}

MemoryImage MemoryImage::blank(StoreKind kind, std::size_t banks) {
  const bool is_flash = kind == StoreKind::kFlash;
  const std::size_t size = is_flash ? 2 * kFlashSectorBytes : banks * BankStick::kChipSize;
  return {kind, std::vector<std::uint32_t>(size / kWord, UINT32_MAX),
          std::vector<std::uint32_t>(size / (is_flash ? kFlashSectorBytes : BankStick::kPageSize))};
}

std::size_t MemoryImage::banks() const {
  return kind == StoreKind::kFlash ? 1 : words.size() * kWord / BankStick::kChipSize;
}

ByteVector to_storage_file(const MemoryImage& image) {
  ByteVector file = to_vector(as_bytes(kStorageMagic));
  put(file, kStorageVersion);
  put(file, static_cast<std::uint32_t>(image.kind));
  put(file, static_cast<std::uint32_t>(image.banks()));
  for (const auto* part : {&image.words, &image.wear}) {
    append(file, {reinterpret_cast<const std::uint8_t*>(part->data()), part->size() * kWord});
  }
  put(file, crc_of(file));
  return file;
}

MemoryImage from_storage_file(Bytes file, std::string_view name) {
  constexpr std::size_t kHeaderSize = kStorageMagic.size() + 3 * kWord;
  const auto refuse = [&](std::string_view what) {
    return Error("{} {}; it is left as it is, so name another storage file or restore this one",
                 name, what);
  };
  if (!as_text(file).starts_with(kStorageMagic))
    throw refuse("is not a storage file, or is damaged");
  if (file.size() < kHeaderSize + kWord) throw refuse("is damaged: it is cut short");
  const auto field = [&](std::size_t index) {
    return load<std::uint32_t>(file, kStorageMagic.size() + index * kWord);
  };
  if (field(0) != kStorageVersion) {
    throw refuse(fmt::format("has version {}, and this release reads version {}", field(0),
                             kStorageVersion));
  }
  const Bytes content = file.first(file.size() - kWord);
  if (crc_of(content) != load<std::uint32_t>(file, content.size()))
    throw refuse("is damaged: its checksum is wrong");

  const bool is_known = field(1) == 1 || field(1) == 2;
  MemoryImage image = MemoryImage::blank(static_cast<StoreKind>(field(1)),
                                         std::clamp<std::size_t>(field(2), 1, BankStick::kBanks));
  if (!is_known ||
      content.size() != kHeaderSize + (image.words.size() + image.wear.size()) * kWord) {
    throw refuse("is damaged: its size does not fit its header");
  }
  std::size_t at = kHeaderSize;
  for (auto* part : {&image.words, &image.wear}) {
    for (std::uint32_t& word : *part)
      word = load<std::uint32_t>(file, std::exchange(at, at + kWord));
  }
  return image;
}

MemoryImage read_storage_file(const std::string& path) {
  ByteSource source = ByteSource::open(path);
  return from_storage_file(source.peek(kMebibyte), path);
}

}  // namespace sysexbench
