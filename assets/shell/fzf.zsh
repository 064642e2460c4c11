# typick's keys and completion for zsh, under fzf's names. In ~/.zshrc:  source <(fzf --zsh)

# The script is read as text, and then parsed without the user's aliases. Its functions keep zsh's own options.
function __fzf_load {
    'builtin' 'emulate' '-L' 'zsh' '+o' 'aliases'
    'builtin' 'unfunction' '__fzf_load'
    [[ -o interactive ]] || 'builtin' 'return' '0'
    'builtin' 'local' 'script'
    'builtin' 'read' '-rd' '' 'script' || 'builtin' 'emulate' 'zsh' '+o' 'aliases' '-c' "$script"
}
__fzf_load <<'END_OF_FZF'

# include fzf-common.sh

# Prints each line of its input as one word, and a space.
__fzf_quote() {
    local line
    while IFS= read -r line; do print -rn -- "${(q)${line/#-/./-}} "; done
}

__fzf_select() {
    __fzf_pick_paths "$@" | __fzf_quote
    return $pipestatus[1]
}

fzf-file-widget() {
    local words code
    words=$(__fzf_select)
    code=$?
    LBUFFER+=$words
    zle reset-prompt
    return code
}

# Sets the line aside and runs a `cd`, so that the history and the prompt's hooks see it.
fzf-cd-widget() {
    local directory=$(__fzf_pick_directory)
    if [[ -n $directory ]]; then
        zle push-line
        BUFFER="builtin cd -- ${(q)${directory:a}}"
        zle accept-line
    fi
    zle reset-prompt
}

# Prints the history, newest first and each command once.
__fzf_list_history() {
    # Within double quotes, a replacement keeps $'…' as it is written.
    local number text indented=$'\n\t'
    local -A seen
    for number text in "${(@kv)history}"; do
        (( ${+seen[$text]} )) && continue
        seen[$text]=
        printf '%s\t%s\0' $number "${text//$'\n'/$indented}"
    done
}

fzf-history-widget() {
    local entry picked newline=$'\n'
    local -a entries
    picked=$(__fzf_list_history | __fzf_pick_commands '' --query "${${LBUFFER[1,200]}//$'\n'/ }")
    for entry in ${(0)picked}; do
        entries+=("${${entry#<->$'\t'}//$'\n\t'/$newline}")
    done
    if (( $#entries )); then
        BUFFER=${(F)entries}
        CURSOR=$#BUFFER
    fi
    zle reset-prompt
}

# Completes WORD after the line's start LEFT. KIND is path or dir.
__fzf_complete_path() {
    setopt local_options extended_glob
    local kind=$1 root rest=${(Q)2} picks
    local -a match mbegin mend
    if [[ $2 == \~(|/*) ]]; then
        rest=$HOME/${rest[3,-1]}
    elif [[ $2 == \$* && $rest == (#b)\$\{#([A-Za-z_][A-Za-z_0-9]#)\}#(/*) ]]; then
        rest=${(P)match[1]}$match[2]
    fi
    __fzf_split_path "$rest"
    picks=$(__fzf_pick_below $kind "$root" "$rest" | __fzf_quote)
    [[ -n $picks ]] || return 0
    [[ $kind == dir ]] && picks=${${picks% }%/}/
    LBUFFER=$3$picks
}

_fzf_path_completion() { __fzf_complete_path path "$@" }
_fzf_dir_completion() { __fzf_complete_path dir "$@" }

# For a function _fzf_complete_COMMAND:  _fzf_complete FLAGS -- "$@" < <(list). CALLER_post, if defined, edits the picks.
_fzf_complete() {
    local post=$funcstack[2]_post text picks end=${@[(ie)--]}
    local -a flags
    if (( end <= $# )); then
        flags=("${(@)argv[1,end-1]}")
    else
        text=$1 end=1
    fi
    (( $+functions[$post] )) || post=cat
    picks=$(__fzf_run --reverse "$FZF_COMPLETION_OPTS $text" "${flags[@]}" --query "${(Q)prefix}" | $post)
    [[ -z $picks ]] || LBUFFER="$argv[end+1]${picks//$'\n'/ } "
}

_fzf_complete_telnet() { _fzf_complete --no-multi -- "$@" < <(__fzf_list_hosts) }
_fzf_complete_export() { _fzf_complete --multi -- "$@" < <(print -rl -- ${(ok)parameters[(R)*export*]}) }
_fzf_complete_unset() { _fzf_complete_export "$@" }
_fzf_complete_unalias() { _fzf_complete --no-multi -- "$@" < <(print -rl -- ${(ok)aliases}) }

_fzf_complete_ssh() {
    if [[ $1 == *' '-[iFE]' ' ]]; then
        _fzf_path_completion "$prefix" "$1"
    else
        local user=${(M)prefix##*@} prefix=${prefix##*@}
        _fzf_complete --no-multi -- "$1$user" < <(__fzf_list_hosts)
    fi
}

# Fails unless the trigger stands before the cursor. A hook finds the word that it completes in `prefix`.
__fzf_complete_word() {
    setopt local_options extended_glob
    local trigger=${FZF_COMPLETION_TRIGGER-'**'} left prefix __fzf_completing
    local -a words directory_commands=(${=FZF_COMPLETION_DIR_COMMANDS-cd pushd rmdir})
    [[ $LBUFFER == *$trigger ]] || return 1
    left=${LBUFFER%$trigger}
    prefix=${(M)left%%([^[:space:]\\\;\|\&\<\>\(\)=]|\\?)#}
    left=${left%$prefix}
    words=(${${(z)${left##*[\;\|\&\(]}}:#[A-Za-z_][A-Za-z_0-9]#=*})
    (( $#words )) || return 1
    __fzf_completing=${(Q)words[1]}
    unsetopt extended_glob
    if (( $+functions[_fzf_complete_$__fzf_completing] )); then
        _fzf_complete_$__fzf_completing "$left"
    elif (( $directory_commands[(Ie)$__fzf_completing] )); then
        _fzf_dir_completion "$prefix" "$left"
    else
        _fzf_path_completion "$prefix" "$left"
    fi
    zle reset-prompt
    return 0
}

() {
    local name keymap binding=$(bindkey '^I')
    zmodload zsh/parameter
    binding=${binding##* }
    if [[ -z $fzf_default_completion && $binding != (undefined-key|fzf-completion|*\") ]]; then
        typeset -g fzf_default_completion=$binding
    fi
    for name in file-widget cd-widget history-widget completion; do zle -N fzf-$name; done
    bindkey '^I' fzf-completion
    # A command that is set and empty switches its key off.
    for keymap in emacs viins vicmd; do
        [[ -z ${FZF_CTRL_T_COMMAND-on} ]] || bindkey -M $keymap '^T' fzf-file-widget
        [[ -z ${FZF_CTRL_R_COMMAND-on} ]] || bindkey -M $keymap '^R' fzf-history-widget
        [[ -z ${FZF_ALT_C_COMMAND-on} ]] || bindkey -M $keymap '\ec' fzf-cd-widget
    done
}

END_OF_FZF

# What Tab did before must run under the user's own options.
function fzf-completion {
    '__fzf_complete_word' || 'builtin' 'zle' "${fzf_default_completion:-expand-or-complete}"
}
