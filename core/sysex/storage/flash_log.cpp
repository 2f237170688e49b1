#include "sysex/storage/flash_log.hpp"

namespace sysex {
namespace {

constexpr std::uint32_t kMagic = 0x45425853;  // "SXBE"
constexpr std::uint32_t kLayoutVersion = 1;
constexpr std::uint32_t kCommitted = 0;

enum HeaderWord : std::size_t { kMagicWord, kLayoutWord, kGenerationWord, kSealWord };

std::uint32_t layout_for(std::size_t patch_size) {
  return kLayoutVersion << 16U | static_cast<std::uint32_t>(patch_size);
}

// A cut programming or erase leaves only too many ones, so a word and its complement cannot both
// be spoiled and still agree.
bool agree(std::uint32_t word, std::uint32_t complement) { return word == ~complement; }

}  // namespace

std::optional<std::uint32_t> FlashLog::generation() const {
  const auto header = words();
  const std::uint32_t generation = header[kGenerationWord];
  if (header[kMagicWord] != kMagic || !agree(generation, header[kSealWord])) return std::nullopt;
  return generation;
}

bool FlashLog::holds_patches_of(std::size_t size) const {
  return words()[kLayoutWord] == layout_for(size);
}

bool FlashLog::is_blank() const {
  const auto all = words();
  return std::all_of(all.begin(), all.end(),
                     [](std::uint32_t word) { return word == Flash::kErased; });
}

template <typename Visit>
std::size_t FlashLog::visit_records(Visit visit) const {
  const auto log = words();
  std::size_t at = kHeaderWords;
  while (at + 2 <= log.size() && (log[at] != Flash::kErased || log[at + 1] != Flash::kErased)) {
    const std::uint32_t head = log[at];
    if (!agree(head, log[at + 1])) {
      at += 2;  // nothing was written after a spoiled head
      continue;
    }
    const Change change{head >> 12U & kLargestPatch, head & kLargestPatch};
    const std::size_t next = at + record_words(change.size);
    if (next > log.size()) return log.size();
    if (log[next - 1] == kCommitted) visit(head >> 24U, change, log.subspan(at + 2));
    at = next;
  }
  return at;
}

std::size_t FlashLog::end() const {
  return visit_records([](auto...) {});
}

void FlashLog::replay(std::uint8_t number, std::span<std::uint8_t> patch) const {
  visit_records([&](std::uint32_t owner, Change change, auto data) {
    if (owner != number || change.offset + change.size > patch.size()) return;
    for (std::size_t i = 0; i < change.size; ++i) {
      patch[change.offset + i] = static_cast<std::uint8_t>(data[i / 4] >> (8 * (i % 4)));
    }
  });
}

bool FlashLog::has_room_for(Change change) const {
  return end() + record_words(change.size) <= words().size();
}

bool FlashLog::append(std::uint8_t number, Bytes patch, Change change) {
  if (!has_room_for(change)) return false;
  std::size_t at = end();
  const auto head =
      static_cast<std::uint32_t>(std::size_t{number} << 24U | change.offset << 12U | change.size);
  if (!put(at, head) || !put(at + 1, ~head)) return false;
  at += 2;
  for (std::size_t done = 0; done < change.size; done += 4) {
    std::uint32_t word = Flash::kErased;
    for (std::size_t i = std::min<std::size_t>(4, change.size - done); i-- > 0;) {
      word = word << 8U | patch[change.offset + done + i];
    }
    if (!put(at++, word)) return false;
  }
  return put(at, kCommitted);
}

bool FlashLog::seal(std::uint32_t generation, std::size_t patch_size) {
  return put(kMagicWord, kMagic) && put(kLayoutWord, layout_for(patch_size)) &&
         put(kGenerationWord, generation) && put(kSealWord, ~generation);
}

bool FlashLog::put(std::size_t at, std::uint32_t word) {
  if (word != Flash::kErased) flash_->program(sector_, at, word);
  return words()[at] == word;
}

}  // namespace sysex
