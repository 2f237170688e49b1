// Clocks, time and the lock. system.cpp also defines those parts of sysex_port.h.
#pragma once

namespace stm32 {

void start_clocks();
void on_systick();

/// Sleeps, unless an interrupt has run since the previous call and may have left work.
void sleep_until_interrupt();
void note_interrupt();

/// What the start-up code ends in.
[[noreturn]] void run_firmware();

}  // namespace stm32
