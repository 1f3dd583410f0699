# Completion for bash: source this file. In zsh, run "autoload bashcompinit && bashcompinit" first.
# It asks the program's own help, so it is never out of date.
_chronomatch() {
    local word=${COMP_WORDS[COMP_CWORD]} command=() choices
    ((COMP_CWORD > 1)) && command=("${COMP_WORDS[1]}")
    [[ ${command[*]} == generate ]] && ((COMP_CWORD > 2)) && command+=("${COMP_WORDS[2]}")
    if [[ $word == -* ]]; then
        choices=$("${COMP_WORDS[0]}" "${command[@]}" --help | grep -oE -- '--[a-z][a-z-]+' | sort -u)
    elif [[ ${command[*]} == '' || ${command[*]} == generate ]]; then
        choices=$("${COMP_WORDS[0]}" "${command[@]}" --help | sed -n '/^Commands:/,$s/^  \([a-z][a-z]*\) .*/\1/p')
    fi
    COMPREPLY=($(compgen -W "${choices:-}" -- "$word"))
}
complete -o default -F _chronomatch chronomatch ./chronomatch
