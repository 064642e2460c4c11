# typick's keys for zsh. In ~/.zshrc:  source <(typick --zsh)

# Options and aliases change how zsh parses, so the script is read as text and then parsed without the user's.
function __typick_load {
    'builtin' 'emulate' '-L' 'zsh' '+o' 'aliases' '+o' 'warn_create_global'
    'builtin' 'unfunction' '__typick_load'
    [[ -o interactive ]] || 'builtin' 'return' '0'
    'builtin' 'local' 'script'
    'builtin' 'read' '-rd' '' 'script' || 'builtin' 'eval' "$script"
}
__typick_load <<'END_OF_TYPICK'

# Runs the picker for PROFILE, with the variables TYPICK_NAME_*, and then FLAGs.
__typick_run() {
    emulate -L zsh
    local profile=$1 own=${(P)${:-TYPICK_$2_OPTS}} source=${(P)${:-TYPICK_$2_COMMAND}}
    local -a flags=(--profile $profile)
    shift 2
    [[ $profile == ctrl-r && -z $source ]] && flags+=(--read0)
    [[ -n $source ]] && flags+=(--source $source)
    [[ -n $own ]] && flags+=("${(@Q)${(Z+Cn+)own}}")
    command typick "${flags[@]}" --print0 --no-print-query --no-expect "$@"
}

# Fills the caller's `picks` from what a COMMAND prints. Fails if there are none.
__typick_collect() {
    emulate -L zsh
    local message
    # What it says on stderr comes last, after a NUL and a dot.
    picks=(${(0)"$({ message=$("$@" 2>&1 >&3 3>&-) } 3>&1; builtin printf '\0.%s' "$message")"})
    message=${picks[-1]#.}
    picks[-1]=()
    if [[ -n $message ]]; then
        zle -I
        builtin print -ru2 -- $message
    else
        # Two resets with no redraw between them would erase the rows above a tall prompt.
        zle reset-prompt
    fi
    zle -R
    # zsh switches bracketed paste on only when a line starts.
    (( $#zle_bracketed_paste == 2 )) && builtin print -rn -- $zle_bracketed_paste[1] >$TTY
    (( $#picks ))
}

# Replaces the line before the cursor with TEXT and the caller's `picks`, each as one word.
__typick_insert() {
    emulate -L zsh
    local pick line=$1
    for pick in $picks; do line+="${(q)${pick/#-/./-}} "; done
    LBUFFER=$line
}

__typick_walk() {
    __typick_run "$@" </dev/tty
}

typick-paths() {
    emulate -L zsh
    local -a picks
    __typick_collect __typick_walk ctrl-t CTRL_T || return 0
    __typick_insert "$LBUFFER"
}

# Prints the history, newest first and each command once, with a NUL after each. This runs in a subshell.
__typick_commands() {
    emulate -L zsh
    if [[ -o share_history && -r $HISTFILE ]]; then
        fc -RI
        # $history leaves out the newest entries for as long as they are other shells'.
        builtin print -s -- ''
        builtin print -s -- ''
    fi
    local -a entries=(${(u)history})
    (( $#entries )) && builtin printf '%s\0' $entries
}

__typick_pick_command() {
    emulate -L zsh
    __typick_commands |
        __typick_run ctrl-r CTRL_R --no-multi --query "${${BUFFER[1,200]}//$'\n'/ }"
}

typick-history() {
    emulate -L zsh
    local -a picks
    __typick_collect __typick_pick_command || return 0
    BUFFER=$picks[1]
    CURSOR=$#BUFFER
}

typick-cd() {
    local -a picks
    __typick_collect __typick_walk alt-c ALT_C --no-multi || return 0
    local directory="${picks[*]}" hook
    # With ./ neither cdpath nor a leading dash has a say.
    [[ $directory == /* ]] || directory=./$directory
    builtin cd "$directory" || return 0
    # Many prompts are worked out in these.
    for hook in precmd ${precmd_functions+"${precmd_functions[@]}"}; do
        (( ${+functions[$hook]} )) && "$hook"
    done
    zle reset-prompt
}

__typick_pick_processes() {
    command ps -A -o pid,user,args |
        __typick_run completion COMPLETION --no-source --no-read0 --no-preview --no-accept-nth \
            --header-lines=1 --query "$1"
}

# Picks below the directory that WORD names, with the rest of it as the query.
__typick_pick_below() {
    emulate -L zsh -o extended_glob
    local word=${(Q)1} root
    local -a match mbegin mend
    if [[ $1 == \~/* ]]; then
        word=$HOME${word#\~}
    elif [[ $1 == \$* && $word == (#b)\$\{#([A-Za-z_][A-Za-z_0-9]#)\}#(/*) ]]; then
        word=${(P)match[1]}$match[2]
    fi
    shift
    root=${(M)word##*/}
    while [[ -n $root && ! -d $root ]]; do root=${(M)${root%/}##*/}; done
    # Naming a directory also keeps a source command out of it.
    [[ -n $root || $# -gt 0 ]] && set -- "$@" -- ${root:-.}
    __typick_walk completion COMPLETION --query "${word#$root}" "$@"
}

typick-complete() {
    emulate -L zsh -o extended_glob
    local left=${LBUFFER%'**'} word
    local -a picks words
    word=${(M)left%%([^[:space:]\\\;\|\&\<\>\(\)=]|\\?)#}
    left=${left%$word}
    words=(${=${${left##*[\;\|\&\(]}##*sudo }})
    case $words[1] in
    cd | pushd | rmdir) __typick_collect __typick_pick_below "$word" --walker=dir,hidden --no-multi || return 0 ;;
    kill)
        __typick_collect __typick_pick_processes "$word" || return 0
        picks=(${${picks## #}%% *})
        ;;
    *) __typick_collect __typick_pick_below "$word" || return 0 ;;
    esac
    __typick_insert "$left"
}

# Without ** before the cursor, does what Tab did before. That must run under the user's own options.
typick-tab() {
    if [[ $LBUFFER == *'**' ]]; then
        typick-complete
        return
    fi
    local keymap=emacs
    [[ $(bindkey -lL main) == *viins* ]] && keymap=viins
    local binding="$(bindkey -M "typick-saved-$keymap" '^I')"
    zle "${binding##* }"
}

# Binds KEY, unless it is empty, to a WIDGET in each keymap.
__typick_bind() {
    emulate -L zsh
    local key=$1 keymap
    [[ -n $key ]] || return 0
    case $key in
    ctrl-?) key='^'${key#ctrl-} ;;
    alt-?) key='^['${key#alt-} ;;
    esac
    for keymap in emacs viins vicmd; do bindkey -M $keymap $key $2; done
}

() {
    emulate -L zsh
    local name
    zmodload zsh/parameter zsh/zleparameter
    if [[ ${TYPICK_COMPLETION_KEY-tab} != tab ]]; then
        __typick_bind "$TYPICK_COMPLETION_KEY" typick-complete
    elif (( ! ${keymaps[(I)typick-saved-emacs]} )); then
        # Copying a keymap keeps Tab's binding without a fork. A second load must not copy its own.
        for name in emacs viins; do
            bindkey -N typick-saved-$name $name
            bindkey -M $name '^I' typick-tab
        done
    fi
    for name in paths history cd complete tab; do zle -N typick-$name; done
    __typick_bind "${TYPICK_CTRL_T_KEY-ctrl-t}" typick-paths
    __typick_bind "${TYPICK_CTRL_R_KEY-ctrl-r}" typick-history
    __typick_bind "${TYPICK_ALT_C_KEY-alt-c}" typick-cd
}

END_OF_TYPICK
