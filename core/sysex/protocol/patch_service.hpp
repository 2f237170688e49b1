// Public. Reads and writes patches on request. Dumps stream through the engine's small buffers.
#pragma once

#include "sysex/protocol/patch_dump.hpp"
#include "sysex/protocol/service.hpp"

namespace sysex::patch {

/// Where one patch is gathered, so that a refused or unfinished write changes nothing.
class Slot {
  friend class DeviceService;
  DumpReader reader_;
  std::optional<Cable> owner_;  // of a write that is still coming in
};

/// One slot serves one request at a time. With one more than there are cables, none ever gets
/// ErrorCode::kOverrun.
template <std::size_t kSlots, std::size_t kPatchSize = 256>
struct ServiceMemory {
  std::array<Slot, kSlots> slots{};
  std::array<std::uint8_t, kSlots * kPatchSize> patches{};
};

class DeviceService final : public Service {
 public:
  /// The storage holds patches of the dialect's size. It and the memory must outlive the service.
  template <std::size_t kSlots, std::size_t kPatchSize>
  DeviceService(const Dialect& dialect, PatchStorage& storage,
                ServiceMemory<kSlots, kPatchSize>& memory)
      : dialect_(dialect),
        storage_(&storage),
        slots_(memory.slots.data(), dialect.patch_size <= kPatchSize ? kSlots : 0),
        patches_(memory.patches) {}

  Served serve(const Request& request, MessageWriter& reply) override;
  bool claims(Bytes head) const override { return starts_with(head, dialect_.header); }
  /// A write that has begun is finished, without a reply, before the next request is looked at.
  void on_given_up() override { is_storing_unasked_ = storing_ != nullptr; }

  const Dialect& dialect() const { return dialect_; }

 private:
  Served begin(const Request& request, MessageWriter& reply);
  Served go_on(const Request& request, MessageWriter& reply);
  Served read(Bytes arguments, const Request& request, MessageWriter& reply);
  Served store(Slot& slot, Ticks now, MessageWriter& reply);
  Served finish(StorageResult result, MessageWriter& reply) const;
  Served refuse(ErrorCode code, MessageWriter& reply) const;
  Slot* slot_of(std::optional<Cable> owner) const;
  std::span<std::uint8_t> patch_in(const Slot& slot) const;

  Dialect dialect_;
  PatchStorage* storage_;
  std::span<Slot> slots_;
  std::span<std::uint8_t> patches_;
  Slot* storing_ = nullptr;
  bool is_storing_unasked_ = false;
  std::size_t dumped_ = 0;

  // For a long message that is refused at its end; 0 if none is coming on the cable.
  std::array<ErrorCode, kMaxCables> refusals_{};
};

}  // namespace sysex::patch
