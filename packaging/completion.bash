# Bash completion, from the program's own help. In zsh, load it after bashcompinit.
_sysexbench() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} path=() help choices
  ((COMP_CWORD > 1)) && path=("${COMP_WORDS[1]}")
  [[ ${path[0]:-} == patch ]] && ((COMP_CWORD > 2)) && path+=("${COMP_WORDS[2]}")
  help=$("$1" "${path[@]}" --help 2>/dev/null)
  if [[ $previous == --target || $previous == --to ]]; then
    choices="sim exec: elf: midi: usb:"
  elif [[ $previous == --* && $help =~ $previous\ ([a-z0-9]+(\|[a-z0-9]+)+) ]]; then
    choices=${BASH_REMATCH[1]//|/ }
  elif [[ $word == -* ]]; then
    choices=$(sed -n 's/^  \(-[a-z],\)\{0,1\}\(--[a-z0-9-]*\).*/\2/p' <<<"$help")
  else
    choices=$(sed -n '/^Subcommands:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p' <<<"$help")
  fi
  COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _sysexbench sysexbench
