# Bash completion for muxctl and muxbench. `muxctl complete` knows the words, users' own chips too.

# Usage: _muxbench_offer TAIL MUXCTL WORD...
# Bash breaks a word at = : and @, and replaces only the TAIL of the last WORD.
_muxbench_offer() {
  local cur=$1 word head command=()
  for word in "${@:2}"; do
    word=${word//[\\\"\']/}
    command+=("${word/#\~\//$HOME/}")
  done
  head=${word%"$cur"}

  while IFS= read -r word; do
    if [[ $word == :files ]]; then
      _filedir
    else
      COMPREPLY+=("${word:${#head}}")
      [[ $word != *= ]] || compopt -o nospace
    fi
  done < <("${command[0]}" complete "${command[@]:1}" 2>/dev/null)
}

_muxctl() {
  local cur prev words cword
  _init_completion -n =:@ || return
  _muxbench_offer "$2" "${words[@]:0:cword}" "$cur"
}

_muxbench() {
  local cur prev words cword muxctl=${1%muxbench}muxctl
  _init_completion -n =:@ || return
  if [[ $prev == -a || $prev == --adapter ]]; then
    _muxbench_offer "$2" "$muxctl" --adapter "$cur"
  elif [[ $cur == --adapter=* ]]; then
    _muxbench_offer "$2" "$muxctl" "$cur"
  elif [[ $cur == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W '--adapter --help --version' -- "$cur")
  else
    _muxbench_offer "$2" "$muxctl" get "$cur"
    _filedir
  fi
}

complete -F _muxctl muxctl
complete -F _muxbench muxbench
