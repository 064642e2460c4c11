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

# Sends the line to typick for KEY, with the variables TYPICK_NAME_* and what a COMMAND prints.
__typick_run() {
    emulate -L zsh
    { builtin printf '%s\0' "$LBUFFER" "$BUFFER" "${(P)${:-TYPICK_$2_COMMAND}}"; $3 } |
        command typick --widget zsh:$1 "${(@Q)${(Z+Cn+)${(P)${:-TYPICK_$2_OPTS}}}}"
}

# The same, into the caller's __typick_answer. Fails if nothing was picked.
# No local variable may hide one of the user's from typick.
__typick_ask() {
    emulate -L zsh
    local __typick_message
    # What it says on stderr comes last, after a NUL and a dot.
    __typick_answer=("${(@0)"$(
        { __typick_message=$(__typick_run "$@" 2>&1 >&3 3>&-) } 3>&1
        builtin printf '.%s' "$__typick_message"
    )"}")
    __typick_message=${__typick_answer[-1]#.}
    __typick_answer[-1]=()
    if [[ -n $__typick_message ]]; then
        zle -I
        builtin print -ru2 -- $__typick_message
    else
        # Two resets with no redraw between them would erase the rows above a tall prompt.
        zle reset-prompt
    fi
    zle -R
    # zsh switches bracketed paste on only when a line starts.
    (( $#zle_bracketed_paste == 2 )) && builtin print -rn -- $zle_bracketed_paste[1] >$TTY
    (( $#__typick_answer ))
}

# The same, and makes the answer the line.
__typick_edit() {
    emulate -L zsh
    local -a __typick_answer
    __typick_ask "$@" || return 0
    LBUFFER=$__typick_answer[1] RBUFFER=$__typick_answer[2]
}

__typick_print_definitions() {
    emulate -L zsh
    local __typick_name
    for __typick_name in ${(k)parameters[(R)(scalar|integer|float|array)*]}; do
        # Those that zsh works out on demand are of no use here, and can be huge.
        [[ $parameters[$__typick_name] == *-(local|hide)*-special* ]] && continue
        [[ $__typick_name == [[:alpha:]_]* ]] && builtin printf '%s=%s\0' $__typick_name "${${(P)__typick_name}//$'\0'}"
    done
    builtin printf '\0'
    (( ! $#aliases )) || builtin printf '%s=%s\0' "${(@kv)aliases}"
}

# Writing a file is the only way to get each command whole and with its time, and is faster than `fc -l` too.
__typick_print_history() {
    emulate -L zsh -o extended_history +o hist_save_by_copy
    local -a typed=(${(f)"$(fc -lnI 1 2>/dev/null)"})
    builtin printf '%s\0' $SECONDS $#typed
    [[ -o share_history && -r $HISTFILE ]] && fc -RI
    local SAVEHIST=$HISTSIZE HISTORY_IGNORE=
    () { fc -W $1 && command cat $1 } =(:)
}

typick-paths() { __typick_edit ctrl-t CTRL_T __typick_print_definitions }
typick-complete() { __typick_edit completion COMPLETION __typick_print_definitions }
typick-history() { __typick_edit ctrl-r CTRL_R __typick_print_history }

typick-cd() {
    local -a __typick_answer
    local hook
    __typick_ask alt-c ALT_C : && builtin cd "${__typick_answer[*]}" || return 0
    # Many prompts are worked out in these.
    for hook in precmd ${precmd_functions+"${precmd_functions[@]}"}; do
        (( ${+functions[$hook]} )) && "$hook"
    done
    zle reset-prompt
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
