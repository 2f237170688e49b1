#!/bin/sh
# man_page.sh PROGRAM OUTPUT: made of the program's own help, so that the two cannot differ.
set -eu
help=$(sh "$(dirname "$0")/all_help.sh" "$1")
{
  cat <<END
.TH SYSEXBENCH 1 "" "$("$1" --version)"
.SH NAME
sysexbench \- replay, test and debug SysEx over USB-MIDI
.SH SYNOPSIS
.B sysexbench
.I command
.RI [ options ]
.SH COMMANDS
END
  printf '%s\n' "$help" | sed -e 's/\\/\\e/g; s/-/\\-/g' -e "s/^[.']/\\\\\\&&/" \
    -e 's/^== \(.*\)/.SS \1/; t' -e '/^Usage:/s/.*/.br\n&/' \
    -e 's/^  \([^ ].*[^ ]\)   *\([^ ].*\)/.TP\n\\fB\1\\fR\n\2/; t' -e 's/^  \([^ ].*\)/.TP\n\\fB\1\\fR/; t' \
    -e 's/^   *//; t' -e 's/^$/.PP/'
  cat <<END
.SH EXIT STATUS
0 if all is fine, 1 if the thing under test failed, 2 if the command could not run.
.SH SEE ALSO
The manual, in share/doc/sysexbench under the installation's prefix.
END
} | gzip -9n >"$2"
