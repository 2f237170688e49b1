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
  # In the help, a description starts in column 31, or on the next line after a long option.
  printf '%s\n' "$help" | awk '
    function roff(text) {
      gsub(/\\/, "&e", text)
      gsub(/-/, "\\-", text)
      gsub(/^ +| +$/, "", text)
      return "\\&" text
    }
    /^$/ { next }
    /^== / { print ".SS " substr($0, 4); next }
    /^   / { print roff($0); next }
    /^  / {
      has_description = substr($0, 30, 1) == " "
      print ".TP\n.B " roff(has_description ? substr($0, 1, 30) : $0)
      if (has_description) print roff(substr($0, 31))
      next
    }
    { print ".PP\n" roff($0) }'
  cat <<END
.SH EXIT STATUS
0 if all is fine, 1 if the thing under test failed, 2 if the command could not run.
.SH SEE ALSO
The manual, in share/doc/sysexbench under the installation's prefix.
END
} | gzip -9n >"$2"
