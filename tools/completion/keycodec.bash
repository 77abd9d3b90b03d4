# Completion for keycodec in bash. The tool itself says what may follow, from its table of options.

_keycodec() {
    local tool=${1//[\"\']/} current=$2 words=() word before='' offers
    COMPREPLY=()
    tool=${tool/#\~/$HOME}
    type -P -- "$tool" >/dev/null || tool=keycodec
    [[ ${COMP_WORDS[COMP_CWORD]} != = ]] || current='='

    # bash makes three words of --to=spki, and of --limit's work=9. They are joined again.
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}" "$current"; do
        if [[ ${#words[@]} -gt 0 && ($word == = || ($before == = && $COMP_LINE != *"${words[${#words[@]} - 1]} "*)) ]]; then
            words[${#words[@]} - 1]+=$word
        else
            words+=("$word")
        fi
        before=$word
    done

    # Each line is a name, a tab and its help. The status 1 asks for the name of a file, as a redirection does.
    if [[ $3 != *[\<\>] ]] && offers=$("$tool" __complete "${words[@]//[\"\']/}" 2>/dev/null); then
        while IFS=$'\t' read -r word _; do
            [[ -z $word ]] || COMPREPLY+=("$word")
        done <<<"$offers"
        [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace
    else
        compopt -o default
    fi
}

complete -F _keycodec keycodec
