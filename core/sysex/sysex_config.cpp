// Defines the names that detail/size_check.h refers to, for the sizes that the core is built with.
#include "sysex/sysex_config.h"

#ifdef SYSEX_FOR_EACH_SIZE

#define SYSEX_DEFINE(size)                                           \
  ".pushsection .rodata.sysex_names, \"a\"\n.globl " SYSEX_NAME_FOR( \
      size) "\n.hidden " SYSEX_NAME_FOR(size) "\n" SYSEX_NAME_FOR(size) ":\n.popsection"

[[gnu::used, gnu::noinline]] void sysex_define_sizes() { SYSEX_FOR_EACH_SIZE(SYSEX_DEFINE); }

#endif
