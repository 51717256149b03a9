# shellcheck shell=bash
# Bash completion for vlcd. It asks the program for its words, so they cannot go out of date.
_vlcd() {
    local vlcd=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words=""
    if ((COMP_CWORD == 1)); then
        words="$("$vlcd" --help | sed -n '/^Examples/q; s/^  \([a-z]*\) .*/\1/p') --help --version"
    elif [[ $word == -* ]]; then
        words=$("$vlcd" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n 's/^  \(-m, \)\{0,1\}\(--[a-z0-9-]*\).*/\2/p')
    else
        case $before in
        -m | --module | modules) words=$("$vlcd" modules | cut -d' ' -f1) ;;
        --board | boards) words=$("$vlcd" boards | cut -d' ' -f1) ;;
        --allow | explain) words=$("$vlcd" explain | cut -d' ' -f1) ;;
        --backpack) words=$("$vlcd" modules 16x2 --set backpack=list 2>&1 | grep -o '[:;] [a-z0-9-]* (' | tr -d ':;(') ;;
        --*) words=$("$vlcd" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n "s/^  $before \([a-z0-9]*|[a-z0-9|]*\).*/\1/p" | tr '|' ' ') ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _vlcd vlcd
