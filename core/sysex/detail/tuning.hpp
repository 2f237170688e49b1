// Internal. For the places where the compiler's choice shows in `./dev bench firmware`.
#pragma once

#if defined(__GNUC__)
/// Part of its caller: a call would take more code than the work.
#define SYSEX_TINY [[gnu::always_inline]] inline
/// Kept out of its caller, which then needs fewer registers on its common path.
#if defined(__clang__)
#define SYSEX_APART [[gnu::noinline]]
#else
#define SYSEX_APART [[gnu::noinline, gnu::noclone]]
#endif
#else
#define SYSEX_TINY inline
#define SYSEX_APART
#endif

/// SYSEX_INLINE is part of its caller, and kIsForSpeed lets in the short cuts that cost much code,
/// unless size is what the compiler is asked for. Neither changes what is delivered.
#if defined(__OPTIMIZE_SIZE__)
#define SYSEX_INLINE inline
#define SYSEX_IS_FOR_SPEED false
#else
#define SYSEX_INLINE SYSEX_TINY
#define SYSEX_IS_FOR_SPEED true
#endif

namespace sysex::detail {
static constexpr bool kIsForSpeed = SYSEX_IS_FOR_SPEED;
}
