#include "sim/bus/fault_injector.hpp"

#include <fmt/core.h>

#include <utility>

#include "sim/base/hex.hpp"
#include "sim/base/packetizer.hpp"

namespace sysexbench {

FaultInjector::FaultInjector(std::vector<Fault> faults, std::uint64_t seed)
    : faults_(std::move(faults)), random_(seed) {
  std::erase_if(faults_, [](const Fault& fault) { return is_device_fault(fault.kind); });
}

std::vector<InjectedFault> FaultInjector::strike(Direction direction, ByteVector& transfer) {
  const std::uint64_t number = ++transfers_[static_cast<std::size_t>(direction)];
  std::vector<InjectedFault> injected;
  for (Fault& fault : faults_) {
    if (fault.direction != direction) continue;
    if (fault.at != 0 ? number < fault.at : !random_.chance(fault.chance)) continue;
    std::optional<std::string> text = inflict(fault, transfer);
    if (!text) continue;
    injected.push_back({fault, std::move(*text)});
    if (fault.at != 0) fault.at = UINT64_MAX;
  }
  return injected;
}

// Nothing if this transfer gives the fault nothing to hit.
std::optional<std::string> FaultInjector::inflict(const Fault& fault, ByteVector& transfer) {
  constexpr auto kSize = static_cast<std::ptrdiff_t>(sysex::kPacketSize);
  const std::size_t packets = transfer.size() / sysex::kPacketSize;
  const std::size_t needed = fault.kind == FaultKind::kReorder ? 2 : 1;
  if (packets < needed) return std::nullopt;
  const auto at =
      transfer.begin() + static_cast<std::ptrdiff_t>(random_.below(packets - needed + 1)) * kSize;
  const ByteVector packet(at, at + kSize);
  const std::string shown = spaced_hex(packet);

  switch (fault.kind) {
    case FaultKind::kLose: transfer.erase(at, at + kSize); return "lost " + shown;
    case FaultKind::kRepeat:
      transfer.insert(at, packet.begin(), packet.end());
      return "repeated " + shown;
    case FaultKind::kReorder:
      std::swap_ranges(at, at + kSize, at + kSize);
      return fmt::format("swapped {} with the next packet", shown);
    case FaultKind::kCorrupt: {
      const auto bit = static_cast<std::ptrdiff_t>(random_.below(8 * sysex::kPacketSize));
      at[bit / 8] ^= static_cast<std::uint8_t>(1U << (bit % 8));
      return fmt::format("turned {} into {}", shown, spaced_hex({at, at + kSize}));
    }
    case FaultKind::kCut: {
      const std::size_t size = transfer.size();
      transfer.resize(random_.below(size));
      return fmt::format("cut a transfer from {} to {} bytes", size, transfer.size());
    }
    case FaultKind::kDelay:
      return fmt::format("delayed a transfer by {} ms", fault.duration.count());
    case FaultKind::kStopReading:
      return fmt::format("stopped reading IN for {} ms", fault.duration.count());
    default: break;
  }
  const Packet last = Packet::load(&transfer[(packets - 1) * sysex::kPacketSize]);
  if (last.cin() != sysex::Cin::kSysex) return std::nullopt;
  return "reset the bus in mid-message";
}

}  // namespace sysexbench
