#pragma once

#include <cstddef>
#include <deque>
#include <memory>

#include "sim/formats/capture/bus_map.hpp"

namespace sysexbench {

/// A transfer with its origin. A reset has no endpoint.
struct SourcedTransfer {
  Transfer transfer;
  std::shared_ptr<CapturedDevice> device;
  std::shared_ptr<CapturedEndpoint> endpoint;
};

/// Keeps transfers, in order and in bounded memory, while an endpoint's traffic is being judged.
class HeldTransfers {
 public:
  bool empty() const { return held_.empty(); }

  /// Copies the bytes, and weighs them if their endpoint is undecided.
  void hold(const SourcedTransfer& sourced, TransferType type);

  /// The oldest MIDI transfer, valid until the next call; null if it has to wait for evidence. At
  /// the end of the input nothing waits.
  const SourcedTransfer* release(bool is_input_over);

 private:
  struct Held {
    SourcedTransfer sourced;
    ByteVector bytes;
    std::uint64_t rejections = 0;  // its endpoint's count when it came; stale once that moves on
  };

  static void reject(CapturedEndpoint& endpoint);

  std::deque<Held> held_;
  std::size_t cost_ = 0;
  Held released_;
};

}  // namespace sysexbench
