#!/usr/bin/env bash
# size_check_test.sh COMPILER CORE_LIBRARY: links the least firmware, with one more file that has
# sizes of its own.
here=$(cd "$(dirname "$0")" && pwd)
compiler=$1
core=$2
work=$(mktemp -d)
. "$here/../../../cli/testing/common.sh"
trap 'rm -rf "$work"' EXIT
cd "$work"
echo '#include <sysex/sysex_router.h>
router_byte_input_t din;' >other.c

# links OPTION...
links() {
  local flags=(-std=c99 -O2 -I"$here/../.." -ffunction-sections -fdata-sections)
  "$compiler" "${flags[@]}" "$@" -c other.c &&
    "$compiler" "${flags[@]}" "$here/freestanding_check.c" other.o "$core" -lstdc++
}

check "the same sizes link" links
check "  however they are spelled" links '-DSYSEX_MAX_SIZE=(2 * 128u)' -DSYSEX_CABLES=0x4
for size in CABLES=2 MAX_SIZE=64 USER_NODES=1 QUEUE_BYTES=1000 MAX_OUT_TRANSFER=512; do
  check "SYSEX_$size does not" says "undefined.*not_built_with_SYSEX_${size/=/_}" links "-DSYSEX_$size"
done
check "  unless the check is switched off" links -DSYSEX_QUEUE_BYTES=1000 -DSYSEX_NO_SIZE_CHECK

exit $((failures != 0))
