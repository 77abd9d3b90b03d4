# Completion for keycodec in bash. The tool itself says what may follow, from its table of options.

_keycodec() {
    local words=() word before='' offers
    COMPREPLY=()

    # bash makes three words of --to=spki, and of --limit's work=9. They are joined again.
    for word in "${COMP_WORDS[@]:1:COMP_CWORD}"; do
        if [[ ${#words[@]} -gt 0 && ($word == = || ($before == = && -n $word)) ]]; then
            words[${#words[@]} - 1]+=$word
        else
            words+=("$word")
        fi
        before=$word
    done

    # Each line is a name, a tab and its help. The status 1 asks for the name of a file.
    if offers=$("${COMP_WORDS[0]/#\~/$HOME}" __complete "${words[@]}" 2>/dev/null); then
        while IFS=$'\t' read -r word _; do
            [[ -z $word ]] || COMPREPLY+=("$word")
        done <<<"$offers"
        [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace
    else
        compopt -o default
    fi
}

complete -F _keycodec keycodec
