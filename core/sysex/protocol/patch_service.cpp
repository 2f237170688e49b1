#include "sysex/protocol/patch_service.hpp"

#include <utility>

namespace sysex::patch {

Served DeviceService::serve(const Request& request, MessageWriter& reply) {
  if (storing_ != nullptr) {
    const Served served = store(*storing_, request.now, reply);
    if (!is_storing_unasked_ || served == Served::kAgain) return served;
    is_storing_unasked_ = false;
    reply.clear();
  }
  if (index_of(request.cable) >= refusals_.size()) return Served::kNotMine;
  const bool is_start = request.part == Part::kWhole || request.part == Part::kFirst;
  return is_start ? begin(request, reply) : go_on(request, reply);
}

Served DeviceService::begin(const Request& request, MessageWriter& reply) {
  if (!claims(request.bytes) || request.bytes.size() == dialect_.header.size())
    return Served::kNotMine;
  const bool is_whole = request.part == Part::kWhole;
  const Bytes rest = request.bytes.subspan(dialect_.header.size());
  ErrorCode refusal = ErrorCode::kInvalidCommand;
  switch (rest[0]) {
    case kRead:
      if (is_whole) return read(rest.subspan(1, rest.size() - 2), request, reply);
      refusal = ErrorCode::kTooManyBytes;
      break;
    case kWrite:
      if (Slot* const slot = slot_of(std::nullopt)) {
        slot->reader_.begin(dialect_, patch_in(*slot));
        slot->reader_.feed(request.bytes);
        if (is_whole) return store(*slot, request.now, reply);
        slot->owner_ = request.cable;
        return Served::kDone;
      }
      refusal = ErrorCode::kOverrun;
      break;
    // An answer is never answered, or two devices would talk for ever.
    case kAcknowledge:
      return is_whole && rest.size() == 2 ? finish(StorageResult::kOk, reply) : Served::kDone;
    case kError:
    case kSysexEnd: return Served::kDone;
    default: break;
  }
  if (is_whole) return refuse(refusal, reply);
  refusals_[index_of(request.cable)] = refusal;
  return Served::kDone;
}

Served DeviceService::go_on(const Request& request, MessageWriter& reply) {
  Slot* const slot = slot_of(request.cable);
  ErrorCode& refusal = refusals_[index_of(request.cable)];
  if (slot == nullptr && refusal == ErrorCode{}) return Served::kNotMine;
  if (slot != nullptr) slot->reader_.feed(request.bytes);
  if (request.part == Part::kMiddle) return Served::kDone;

  const ErrorCode code = std::exchange(refusal, {});
  if (slot != nullptr) slot->owner_.reset();
  if (request.part == Part::kDropped) return Served::kDone;
  return slot != nullptr ? store(*slot, request.now, reply) : refuse(code, reply);
}

Served DeviceService::read(Bytes arguments, const Request& request, MessageWriter& reply) {
  if (arguments.size() != 2) {
    return refuse(arguments.size() < 2 ? ErrorCode::kTooFewBytes : ErrorCode::kTooManyBytes, reply);
  }
  const Slot* const slot = slot_of(std::nullopt);
  if (slot == nullptr) return refuse(ErrorCode::kOverrun, reply);
  const PatchId id{arguments[0], arguments[1]};
  if (request.round == 0) {
    const StorageResult result = storage_->read(id, patch_in(*slot), request.now);
    if (result != StorageResult::kOk) return finish(result, reply);
    dumped_ = 0;
  }
  write_dump(reply, dialect_, id, patch_in(*slot), dumped_);
  dumped_ += reply.size();
  return dumped_ == dialect_.dump_size() ? Served::kDone : Served::kAgain;
}

Served DeviceService::store(Slot& slot, Ticks now, MessageWriter& reply) {
  if (const std::optional<ErrorCode> fault = slot.reader_.fault()) return refuse(*fault, reply);
  const StorageResult result = storage_->write(slot.reader_.id(), patch_in(slot), now);
  storing_ = result == StorageResult::kBusy ? &slot : nullptr;
  return finish(result, reply);
}

Served DeviceService::finish(StorageResult result, MessageWriter& reply) const {
  switch (result) {
    case StorageResult::kBusy: return Served::kAgain;
    case StorageResult::kNoSuchPatch: return refuse(ErrorCode::kNoSuchPatch, reply);
    case StorageResult::kFailed: return refuse(ErrorCode::kStorageFailed, reply);
    case StorageResult::kOk: break;
  }
  reply.add(dialect_.header).add({kAcknowledge, 0}).end();
  return Served::kDone;
}

Served DeviceService::refuse(ErrorCode code, MessageWriter& reply) const {
  reply.add(dialect_.header).add({kError, static_cast<std::uint8_t>(code)}).end();
  return Served::kDone;
}

Slot* DeviceService::slot_of(std::optional<Cable> owner) const {
  for (Slot& slot : slots_) {
    if (slot.owner_ == owner) return &slot;
  }
  return nullptr;
}

std::span<std::uint8_t> DeviceService::patch_in(const Slot& slot) const {
  const auto number = static_cast<std::size_t>(&slot - slots_.data());
  return patches_.subspan(number * dialect_.patch_size, dialect_.patch_size);
}

}  // namespace sysex::patch
