/* Fits every STM32F4 with 512 KiB of flash and 64 KiB of RAM. Sectors 6 and 7 hold the patches. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 256K
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 64K
}

ENTRY(on_reset)

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text*)
    *(.rodata*)
    . = ALIGN(4);
    constructors_begin = .;
    KEEP(*(SORT(.init_array*)))
    constructors_end = .;
  } > FLASH

  /* At the bottom of RAM, so that an overflow is a bus fault and not a spoiled variable. */
  .stack (NOLOAD) : {
    . += 4K;
    stack_top = .;
  } > RAM

  .data : {
    data_begin = .;
    *(.data*)
    . = ALIGN(4);
    data_end = .;
  } > RAM AT > FLASH
  data_image = LOADADDR(.data);

  .bss (NOLOAD) : {
    bss_begin = .;
    *(.bss* COMMON)
    . = ALIGN(4);
    bss_end = .;
  } > RAM

  /DISCARD/ : { *(.ARM.exidx*) }
}
