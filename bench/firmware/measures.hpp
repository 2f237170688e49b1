#pragma once

#include "bench/firmware/counted_firmware.hpp"
#include "bench/measure.hpp"
#include "sysex/packet.hpp"

namespace sysexbench::bench {

/// Instructions a packet, over the whole path through the C API.
void measure_throughput(Scorecard& card, CountedFirmware& firmware);

/// The longest call, and the longest time with the interrupts masked.
void measure_latency(Scorecard& card, CountedFirmware& firmware);

/// Some of the above, of a build that has no budgets.
void note_throughput(std::string_view build, CountedFirmware& firmware);
void note_latency(std::string_view build, CountedFirmware& firmware);

/// Flash, RAM and stack.
void measure_sizes(Scorecard& card, CountedFirmware& firmware);

}  // namespace sysexbench::bench
