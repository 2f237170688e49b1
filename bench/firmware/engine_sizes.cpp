// Sizes as the target's compiler sees them, for the benchmark to read.
#include "sysex/sysex_engine.hpp"

namespace {

constexpr std::uint32_t kCableBytes =
    sizeof(sysex::RxCable) - sizeof(sysex::RxCounters) + SYSEX_MAX_SIZE;

}  // namespace

extern "C" {
[[gnu::used, gnu::section(".vectors")]] extern const std::uint32_t bench_engine_bytes =
    sizeof(sysex::LinkedEngine);
[[gnu::used, gnu::section(".vectors")]] extern const std::uint32_t bench_cable_bytes = kCableBytes;
// The receiver's own two counters aside.
[[gnu::used, gnu::section(".vectors")]] extern const std::uint32_t bench_receiver_bytes =
    SYSEX_CABLES * kCableBytes + sizeof(sysex::Receiver<sysex::RouterFeed>) -
    2 * sizeof(std::uint32_t);
}
