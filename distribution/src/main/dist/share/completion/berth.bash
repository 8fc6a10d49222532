# Completion for bash. Source this file, or link it as /usr/share/bash-completion/completions/berth.
# The words come from --help, so they fit the installed release.

_berth() {
    local berth=${COMP_WORDS[0]/#\~/$HOME} word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=

    if [[ $COMP_CWORD -eq 1 ]]; then
        words="--help --version $("$berth" --help 2>/dev/null | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p')"
    elif [[ $previous == --dialect ]]; then
        words='2.4 2.2'
    elif [[ $previous == -k ]]; then
        words='start graceful restart stop graceful-stop'
    elif [[ $word == -* ]]; then
        words=$("$berth" help "${COMP_WORDS[1]}" 2>/dev/null |
            sed -n 's/^ \{2,6\}\(-[a-zA-Z], \)\{0,1\}\(--\{0,1\}[a-zA-Z][a-z-]*\).*/\2/p')
    fi
    # With no match, the shell offers file names.
    COMPREPLY=($(compgen -W "$words" -- "$word"))
}

complete -o default -F _berth berth
