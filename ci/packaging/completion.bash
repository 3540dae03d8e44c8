# shellcheck shell=bash
# Completion for stencil-ref, stencil-suite and stencil-replay. Commands and options come from each
# program's --help.

_stencilproof() {
    local program=${1/#\~\//$HOME/} word=$2 previous=$3 help value choices=
    # Bash makes a word of the = in --level=quick.
    [ "$previous" = = ] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    [ "$word" = = ] && word=
    if [ "$COMP_CWORD" -eq 1 ]; then
        choices="--help --version $("$program" --help 2>/dev/null |
            sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\).*/\1/p')"
    else
        help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | sed '1,/^Options:/d')
        [[ $previous =~ ^--[a-z-]+$ ]] &&
            value=$(sed -n "s/^.\{6\}$previous \([^ ]*\) .*/\1/p" <<<"$help")
        case $previous:${value-} in
        --target:* | --against:*)
            # A setting is completed after the preset or the settings before it.
            if [[ $word == *,* ]]; then
                for value in lib= platform= api= renderer= env: bits=; do
                    choices+=" ${word%,*},$value"
                done
            else
                choices="system llvmpipe softpipe zink reference renderer="
            fi
            ;;
        --level:*) choices="quick full exhaustive" ;;
        --at:*) choices="writes draws frames none" ;;
        --func:*) choices="never less equal lequal greater notequal gequal always" ;;
        *:OP) choices="keep zero replace incr decr invert incr_wrap decr_wrap" ;;
        *:*\|*) choices=${value//|/ } ;;
        *:) [[ $word == -* ]] && choices=$(sed -n 's/^.\{6\}\(--[a-z0-9-]*\).*/\1/p' <<<"$help") ;;
        esac
    fi
    # With no match, `-o default` offers file names.
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
    [[ ${COMPREPLY[0]-} != *[=:] ]] || compopt -o nospace 2>/dev/null || true
}

complete -o default -F _stencilproof stencil-ref stencil-suite stencil-replay
