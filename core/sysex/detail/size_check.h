/* Internal. Makes a file whose size macros differ from the core's fail to link, with an undefined
 * reference such as sysex_core_was_not_built_with_SYSEX_CABLES_2. The assembler spells the names,
 * so that 256, 0x100 and (2 * 128) are one size. */
#ifndef SYSEX_DETAIL_SIZE_CHECK_H
#define SYSEX_DETAIL_SIZE_CHECK_H

#if defined(__GNUC__) && defined(__ELF__) && !defined(SYSEX_NO_SIZE_CHECK)

#define SYSEX_NAME_FOR(size) "sysex_core_was_not_built_with_" size "_%c0"

#define SYSEX_FOR_EACH_SIZE(say)                                       \
  __asm__(say("SYSEX_CABLES") : : "i"((int)(SYSEX_CABLES)));           \
  __asm__(say("SYSEX_MAX_SIZE") : : "i"((int)(SYSEX_MAX_SIZE)));       \
  __asm__(say("SYSEX_USER_NODES") : : "i"((int)(SYSEX_USER_NODES)));   \
  __asm__(say("SYSEX_QUEUE_BYTES") : : "i"((int)(SYSEX_QUEUE_BYTES))); \
  __asm__(say("SYSEX_MAX_OUT_TRANSFER") : : "i"((int)(SYSEX_MAX_OUT_TRANSFER)))

/* A note takes no flash, and --gc-sections keeps it. LLVM's linker looks only into sections that
 * are loaded, so with Clang each size takes a word, once. */
#if defined(__clang__) && __clang_major__ >= 13
#define SYSEX_REFER_TO(size) \
  ".pushsection .rodata.sysex_sizes, \"aGR\", %%progbits, " SYSEX_NAME_FOR(size) "_word, comdat\n" \
  ".long " SYSEX_NAME_FOR(size) " - .\n.popsection"
#else
#define SYSEX_REFER_TO(size) \
  ".pushsection .note.sysex, \"\", %%note\n.long 0, 4, 0, " SYSEX_NAME_FOR(size) "\n.popsection"
#endif

#ifdef __cplusplus
extern "C"
#endif
    void
    sysex_define_sizes(void);

/* Never run. The call brings the definitions in where link-time optimisation hides their names. */
__attribute__((used)) static void sysex_refer_to_sizes(void) {
  SYSEX_FOR_EACH_SIZE(SYSEX_REFER_TO);
  sysex_define_sizes();
}

#endif

#endif
