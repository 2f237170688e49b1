// The C API: counters.
#include "sysex/detail/c_state.hpp"

namespace {

using sysex::Finding;
using sysex::detail::c_state;

/// The engine, up to date with every packet that has arrived, and standing still.
struct Snapshot {
  static const sysex::LinkedEngine& caught_up() {
    c_state().engine.catch_up();
    return c_state().engine;
  }

  uint32_t total(uint32_t sysex::RxCounters::*counter) const {
    uint32_t sum = 0;
    for (const sysex::RxCable& cable : engine.receiver().cables()) sum += cable.counters().*counter;
    return sum;
  }
  uint32_t total(uint32_t sysex::TxCounters::*counter) const {
    uint32_t sum = 0;
    for (const sysex::TxCable& cable : engine.transmitter().cables())
      sum += cable.counters().*counter;
    return sum;
  }
  uint32_t not_forwarded() const {
    return engine.forwarder_if_used() != nullptr ? engine.forwarder_if_used()->dropped() : 0;
  }

  const sysex::LinkedEngine& engine = caught_up();
  const sysex::LinkedEngine::Lock lock{c_state().engine.port()};
};

void give(uint32_t* to, uint32_t count) {
  if (to != nullptr) *to = count;
}

}  // namespace

void sysex_get_stats(uint32_t* rx_count, uint32_t* rx_errors, uint32_t* rx_timeouts,
                     uint32_t* tx_count) {
  const Snapshot now;
  const uint32_t timeouts = now.engine.receiver().count(Finding::kTimeout);
  give(rx_count, now.total(&sysex::RxCounters::sysex));
  give(rx_errors,
       now.total(&sysex::RxCounters::dropped) + now.engine.input().lost_sysex() - timeouts);
  give(rx_timeouts, timeouts);
  give(tx_count, now.total(&sysex::TxCounters::sysex));
}

uint32_t sysex_get_tx_errors() {
  const Snapshot now;
  return now.engine.transmitter().refused() + c_state().busy_errors +
         now.total(&sysex::TxCounters::given_up);
}

uint32_t router_get_refused() {
  const Snapshot now;
  const sysex::RouterCounters& router = now.engine.router().counters();
  return router.refused + router.given_up + now.not_forwarded() + now.engine.input().lost_others();
}

uint32_t sysex_get_losses(sysex_loss_t kind) {
  const Snapshot now;
  const auto& input = now.engine.input();
  const sysex::Router& router = now.engine.router();
  const sysex::detail::WireLosses wires = router.side_lines() != nullptr
                                              ? router.side_lines()->wire_losses
                                              : sysex::detail::WireLosses{};
  switch (kind) {
    case SYSEX_LOSS_OVERRUN: return input.lost_sysex() + input.lost_others() + wires.overrun;
    case SYSEX_LOSS_BROKEN: return now.total(&sysex::RxCounters::dropped) + wires.broken;
    case SYSEX_LOSS_UNROUTED: return router.counters().unrouted;
    case SYSEX_LOSS_NOT_TAKEN: return router.counters().given_up;
    case SYSEX_LOSS_NOT_FORWARDED: return now.not_forwarded();
    case SYSEX_LOSS_NOT_READ: return now.engine.transmitter().unread();
    case SYSEX_LOSS_OVERRUN_PACKETS: return input.lost_packets();
    case SYSEX_LOSS_MALFORMED: break;
    default: return 0;
  }
  uint32_t malformed = wires.malformed;
  for (const Finding finding : {Finding::kShortTransfer, Finding::kBadCable, Finding::kReservedCin,
                                Finding::kNoStart, Finding::kCinMismatch, Finding::kBadMessage}) {
    malformed += input.receiver().count(finding);
  }
  return malformed;
}
