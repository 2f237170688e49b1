// Internal. Where speed matters and where size does; `./dev bench firmware` shows the effect.
#pragma once

#if defined(__GNUC__)
/// Part of its caller: a call would cost more than the work.
#define SYSEX_INLINE [[gnu::always_inline]] inline
/// One copy for all callers.
#define SYSEX_SHARED [[gnu::noinline]]
/// One copy, compiled for size: it runs once for a message or a transfer at most.
#define SYSEX_SMALL [[gnu::noinline, gnu::cold]]
#else
#define SYSEX_INLINE inline
#define SYSEX_SHARED
#define SYSEX_SMALL
#endif
