# typick's keys for bash. In ~/.bashrc:  eval "$(typick --bash)"
# Older shells than bash 4 cannot hand the line to a function, so there nothing is bound.

# The user's aliases must not change how the functions are read.
__typick_shopts=${BASHOPTS-$(\builtin shopt -q expand_aliases && \builtin echo expand_aliases)}
\builtin shopt -u expand_aliases

if [[ $- == *i* && ${BASH_VERSINFO[0]} -ge 4 && (-o emacs || -o vi) ]]; then

# Sets __typick_left to the line before the cursor. No local variable may hide one of the user's from typick.
__typick_find_left() {
    # Before bash 5 the cursor counts bytes.
    ((BASH_VERSINFO[0] < 5)) && local LC_ALL=C
    __typick_left=${READLINE_LINE:0:READLINE_POINT}
}

# Sends the line to typick for KEY, with the variables TYPICK_NAME_* and what a COMMAND prints.
__typick_run() {
    local __typick_source=TYPICK_$2_COMMAND __typick_options=TYPICK_$2_OPTS __typick_flags
    eval "__typick_flags=(--widget bash:$1 ${!__typick_options-}"$'\n)'
    { builtin printf '%s\0' "$__typick_left" "$READLINE_LINE" "${!__typick_source-}" && "$3"; } |
        command typick "${__typick_flags[@]}"
}

# The same, into __typick_answer. Fails if nothing was picked.
__typick_ask() {
    local __typick_part
    __typick_find_left
    __typick_answer=()
    while IFS= builtin read -rd '' __typick_part; do __typick_answer+=("$__typick_part"); done < <(__typick_run "$@")
    # Readline switches bracketed paste on only when a line starts.
    if [[ $(builtin bind -v) == *'enable-bracketed-paste on'* ]]; then builtin printf '\e[?2004h' >&2; fi
    ((${#__typick_answer[@]}))
}

# The same, and makes the answer the line.
__typick_edit() {
    __typick_ask "$@" || return 0
    ((BASH_VERSINFO[0] < 5)) && local LC_ALL=C
    READLINE_LINE=${__typick_answer[0]}${__typick_answer[1]} READLINE_POINT=${#__typick_answer[0]}
}

__typick_print_definitions() {
    builtin mapfile -t __typick_names < <(builtin compgen -v)
    # shellcheck disable=SC2154
    for __typick_name in "${__typick_names[@]}"; do builtin printf '%s=%s\0' "$__typick_name" "${!__typick_name-}"; done
    builtin printf '\0'
    for __typick_name in "${!BASH_ALIASES[@]}"; do
        builtin printf '%s=%s\0' "$__typick_name" "${BASH_ALIASES[$__typick_name]}"
    done
}

__typick_print_history() {
    local typed='\#'
    if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404)); then typed=${typed@P}; else typed=0; fi
    builtin printf '%s\0' "${SECONDS-}" "$typed"
    # While this is set, the times are written too. Writing is many times faster than listing.
    [[ -n ${HISTTIMEFORMAT+set} ]] || HISTTIMEFORMAT=
    builtin history -w /dev/fd/1
}

__typick_paths() { __typick_edit ctrl-t CTRL_T __typick_print_definitions; }
__typick_complete() { __typick_edit completion COMPLETION __typick_print_definitions; }
__typick_history() { __typick_edit ctrl-r CTRL_R __typick_print_history; }

# Only accepting a line makes bash work out its prompt again. So Alt-C is three keys:
# this one sets the line aside, the second accepts an empty one, the third brings it back.
__typick_cd() {
    __typick_line=$READLINE_LINE __typick_point=$READLINE_POINT
    builtin bind '"\C-^n": ""'
    __typick_ask alt-c ALT_C : && builtin cd "${__typick_answer[0]}" || return 0
    READLINE_LINE='' READLINE_POINT=0
    builtin bind '"\C-^n": accept-line'
}

__typick_restore_line() {
    READLINE_LINE=$__typick_line READLINE_POINT=$__typick_point
}

# Typing ** borrows Tab for one press. So no completion has to be wrapped, whenever it is
# loaded, and a second Tab still lists or cycles.
__typick_borrow_tab() {
    local binding
    __typick_find_left
    [[ $__typick_left == *'**' ]] || return 0
    binding=$'\n'$(builtin bind -p && builtin bind -s)
    [[ $binding == *$'\n"\\C-i": '* ]] || return 0
    binding=${binding#*$'\n"\\C-i": '}
    binding=${binding%%$'\n'*}
    [[ $binding == '"\C-^t\C-^n"' ]] && return 0
    __typick_usual_tab=$binding
    builtin bind '"\C-i": "\C-^t\C-^n"'
}

# The borrowed Tab. It stays borrowed for as long as ** stands before the cursor.
__typick_tab() {
    __typick_find_left
    if [[ $__typick_left == *'**' ]]; then
        builtin bind '"\C-^n": ""'
        __typick_complete
        __typick_find_left
    else
        builtin bind "\"\\C-^n\": $__typick_usual_tab"
    fi
    [[ $__typick_left == *'**' ]] || builtin bind "\"\\C-i\": $__typick_usual_tab"
}

# Binds KEY, unless it is empty, to a MACRO in each keymap.
__typick_bind() {
    local key=$1 keymap
    [[ -n $key ]] || return 0
    case $key in
    ctrl-?) key='\C-'${key#ctrl-} ;;
    alt-?) key='\e'${key#alt-} ;;
    esac
    for keymap in emacs vi-insert vi-command; do builtin bind -m "$keymap" "\"$key\": \"$2\""; done
}

# The steps of the macros hang on Ctrl-^, which readline leaves free. Passing $_ on keeps its value.
__typick_set_up() {
    local keymap step
    for keymap in emacs vi-insert vi-command; do
        for step in p:paths h:history c:cd r:restore_line b:borrow_tab t:tab w:complete; do
            builtin bind -m "$keymap" -x "\"\\C-^${step%:*}\": __typick_${step#*:} \"\$_\""
        done
        [[ $keymap != vi-command && ${TYPICK_COMPLETION_KEY-tab} == tab ]] || continue
        builtin bind -m "$keymap" '"\C-^*": self-insert'
        builtin bind -m "$keymap" '"*": "\C-^*\C-^b"'
    done
    __typick_bind "${TYPICK_CTRL_T_KEY-ctrl-t}" '\C-^p'
    __typick_bind "${TYPICK_CTRL_R_KEY-ctrl-r}" '\C-^h'
    __typick_bind "${TYPICK_ALT_C_KEY-alt-c}" '\C-^c\C-^n\C-^r'
    [[ ${TYPICK_COMPLETION_KEY-tab} == tab ]] || __typick_bind "$TYPICK_COMPLETION_KEY" '\C-^w'
}
__typick_set_up

fi

if [[ $__typick_shopts == *expand_aliases* ]]; then builtin shopt -s expand_aliases; fi
\builtin unset __typick_shopts
