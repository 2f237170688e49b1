#include "sim/emu/emulated_board.hpp"

#include <filesystem>

namespace sysexbench::emu {
namespace {

constexpr std::size_t kFirstKeptSector = 6;
constexpr Millis kPageWriteOfTheDataSheet{5};

// Less than the suite allows, so that the verdict comes from here, with its place.
constexpr Millis kLongestUnarmed{1800};

MemoryOptions flash_by_default(MemoryOptions options) {
  if (!options.kind && !options.banks && !std::filesystem::exists(options.file))
    options.kind = StoreKind::kFlash;
  return options;
}

}  // namespace

EmulatedBoard::EmulatedBoard(ElfImage image, const BoardOptions& options)
    : image_(std::move(image)),
      memory_(flash_by_default(options.memory), WriteFaults()),
      chips_(memory_.image, memory_.faults, now_, kPageWriteOfTheDataSheet),
      machine_(image_, now_, memory_.image.kind == StoreKind::kBankStick ? &chips_ : nullptr,
               options.crystal_hertz),
      wear_at_start_(memory_.image.wear) {
  if (memory_.image.kind != StoreKind::kFlash) return;
  // As on a board, what the image itself covers is flashed over what was kept.
  std::transform(kept_sectors().begin(), kept_sectors().end(), memory_.image.bytes().begin(),
                 kept_sectors().begin(), [](std::uint8_t flashed, std::uint8_t kept) {
                   return flashed != 0xFF ? flashed : kept;
                 });
}

std::span<std::uint8_t> EmulatedBoard::kept_sectors() {
  return std::span(machine_.chip.flash_cells).subspan(2 * kFlashSectorBytes, 2 * kFlashSectorBytes);
}

bool EmulatedBoard::is_accepted(Handshake handshake, std::string_view endpoint) {
  if (handshake == Handshake::kStall || handshake == Handshake::kNone) {
    const std::string_view why = machine_.chip.usb.why_detached();
    machine_.fail(TargetFailure::Kind::kCrash,
                  fmt::format("its MIDI {} endpoint {}", endpoint,
                              handshake == Handshake::kStall ? "is stalled"
                              : why.empty()                  ? "is not active"
                                                             : fmt::format("is gone: {}", why)));
  }
  if (handshake == Handshake::kAck) machine_.settle();
  return handshake == Handshake::kAck;
}

// An endpoint with small packets takes a transfer in several, and goes on where it was refused.
bool EmulatedBoard::out(Bytes packet) {
  const MidiEndpoint& endpoint = host_.interface().out;
  do {
    const Bytes piece =
        head_of(packet.subspan(std::min(sent_of_packet_, packet.size())), endpoint.packet_size);
    if (!is_accepted(host_.out(piece), "OUT")) {
      refused_since_ = refused_since_.value_or(now_);
      return false;
    }
    sent_of_packet_ += piece.size();
  } while (sent_of_packet_ < packet.size());
  sent_of_packet_ = 0;
  refused_since_.reset();
  return true;
}

std::optional<Bytes> EmulatedBoard::in() {
  if (is_accepted(host_.in(received_), "IN")) {
    refused_since_.reset();
    save();
    return received_;
  }
  const std::uint8_t endpoint = host_.interface().out.address;
  if (refused_since_ && now_ - *refused_since_ > kLongestUnarmed &&
      !machine_.chip.usb.is_armed(endpoint)) {
    machine_.fail(
        TargetFailure::Kind::kHang,
        fmt::format(
            "OUT endpoint {} (0x{:08X}) has not been armed again for {} ms, though no output waits",
            endpoint, 0x50000B00 + 0x20 * endpoint, kLongestUnarmed.count()));
  }
  return std::nullopt;
}

void EmulatedBoard::tick(Duration duration) { machine_.advance(duration); }

void EmulatedBoard::reset() {
  sent_of_packet_ = 0;
  refused_since_.reset();
  host_.enumerate();
}

void EmulatedBoard::save() {
  const FlashController& flash = machine_.chip.flash;
  const bool has_changed =
      memory_.image.kind == StoreKind::kFlash && saved_changes_ != flash.changes();
  if (has_changed) {
    saved_changes_ = flash.changes();
    std::copy(kept_sectors().begin(), kept_sectors().end(), memory_.image.bytes().begin());
    for (std::size_t i = 0; i < 2; ++i)
      memory_.image.wear[i] = wear_at_start_[i] + flash.erases_of(kFirstKeptSector + i);
  }
  memory_.save(has_changed);
}

}  // namespace sysexbench::emu
