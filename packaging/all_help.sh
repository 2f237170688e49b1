#!/bin/sh
# all_help.sh PROGRAM [COMMAND...]: the help of each command below that one, under "== its name".
set -eu
program=$1
shift
help=$("$program" "$@" --help)
printf '== sysexbench%s\n%s\n\n' "${*:+ $*}" "$help"
for command in $(printf '%s\n' "$help" | sed -n '/^Subcommands:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p'); do
  sh "$0" "$program" "$@" "$command"
done
