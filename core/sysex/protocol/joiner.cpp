#include "sysex/protocol/joiner.hpp"

namespace sysex::multipart {
namespace {

void decode(const Frame& frame, std::span<std::uint8_t> into) {
  for (std::size_t i = 0; i < frame.size(); ++i) into[i] = frame[i];
}

}  // namespace

bool Joiner::take(Source source, const Frame& frame, Ticks now) {
  poll(now);
  if (config_.checks_crc && !frame.has_right_crc()) return false;
  std::array<std::uint8_t, kBleFramePayload> memory{};
  decode(frame, memory);
  const Bytes piece = Bytes(memory).first(frame.size());
  if (frame.total == 1) {
    listener_->on_joined(source, frame.crc, piece);
    return true;
  }

  Assembly& assembly = assembly_for(source, frame.total, now);
  const std::span<std::uint8_t> payload = payload_of(assembly);
  std::size_t offset = 0;
  for (const std::uint8_t entry : Bytes(assembly.sizes_plus_one_).first(frame.index)) {
    if (entry != 0) offset += entry - 1U;
  }
  if (const std::size_t entry = assembly.sizes_plus_one_[frame.index]; entry != 0) {
    if (entry - 1 == piece.size() && starts_with(payload.subspan(offset), piece)) return true;
    drop(assembly, Loss::Cause::kReplaced);
    offset = 0;
  }
  assembly.source_ = source;
  assembly.total_ = frame.total;
  assembly.latest_frame_at_ = now;
  if (assembly.size_ + piece.size() > payload.size()) {
    drop(assembly, Loss::Cause::kNoRoom);
    return true;
  }

  // Kept in order as the frames come, so that the payload is in one piece at the end.
  std::uint8_t* const place = payload.data() + offset;
  std::uint8_t* const end = payload.data() + assembly.size_;
  std::copy_backward(place, end, end + piece.size());
  std::copy(piece.begin(), piece.end(), place);
  assembly.size_ += piece.size();
  assembly.sizes_plus_one_[frame.index] = static_cast<std::uint8_t>(piece.size() + 1);
  if (frame.index == 0) assembly.first_crc_ = frame.crc;
  if (++assembly.received_ == frame.total) {
    listener_->on_joined(source, assembly.first_crc_, payload.first(assembly.size_));
    assembly = {};
  }
  return true;
}

Assembly& Joiner::assembly_for(Source source, std::uint8_t total, Ticks now) {
  const auto age = [now](const Assembly& assembly) {
    return assembly.total_ == 0 ? UINT32_MAX : now - assembly.latest_frame_at_;
  };
  Assembly* oldest = assemblies_.data();
  for (Assembly& assembly : assemblies_) {
    if (assembly.total_ == total && assembly.source_ == source) return assembly;
    if (age(assembly) > age(*oldest)) oldest = &assembly;
  }
  drop(*oldest, Loss::Cause::kNoRoom);
  return *oldest;
}

void Joiner::poll(Ticks now) {
  for (Assembly& assembly : assemblies_) {
    if (now - assembly.latest_frame_at_ >= config_.timeout) drop(assembly, Loss::Cause::kTimeout);
  }
}

void Joiner::flush() {
  for (Assembly& assembly : assemblies_) drop(assembly, Loss::Cause::kFlushed);
}

bool Joiner::is_idle() const {
  return std::all_of(assemblies_.begin(), assemblies_.end(),
                     [](const Assembly& assembly) { return assembly.total_ == 0; });
}

std::span<std::uint8_t> Joiner::payload_of(const Assembly& assembly) const {
  const std::size_t capacity = payloads_.size() / assemblies_.size();
  return payloads_.subspan(static_cast<std::size_t>(&assembly - assemblies_.data()) * capacity,
                           capacity);
}

void Joiner::drop(Assembly& assembly, Loss::Cause cause) {
  if (assembly.total_ == 0) return;
  listener_->on_incomplete({cause, assembly.source_, assembly.received_, assembly.total_});
  assembly = {};
}

}  // namespace sysex::multipart
