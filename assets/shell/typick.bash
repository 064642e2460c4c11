# typick's keys for bash. In ~/.bashrc:  eval "$(typick --bash)"
# Older shells than bash 4 cannot hand the line to a function, so there nothing is bound.

# The user's aliases must not change how the functions are read.
__typick_shopts=${BASHOPTS-$(\builtin shopt -q expand_aliases && \builtin echo expand_aliases)}
\builtin shopt -u expand_aliases

if [[ $- == *i* && ${BASH_VERSINFO[0]} -ge 4 && (-o emacs || -o vi) ]]; then

# Runs the picker for PROFILE, with the variables TYPICK_NAME_*, and then FLAGs.
__typick_run() {
    local profile=$1 options=TYPICK_$2_OPTS source=TYPICK_$2_COMMAND
    local -a flags=(--profile "$profile")
    shift 2
    [[ $profile == ctrl-r && -z ${!source-} ]] && flags+=(--read0)
    [[ -n ${!source-} ]] && flags+=(--source "${!source}")
    eval "flags+=(${!options-}"$'\n)'
    command typick "${flags[@]}" --print0 --no-print-query --no-expect "$@"
}

# Fills the caller's `picks` from what a COMMAND prints. Fails if there are none.
__typick_collect() {
    local pick
    picks=()
    while IFS= builtin read -rd '' pick; do picks+=("$pick"); done < <("$@")
    # Readline switches bracketed paste on only when a line starts.
    if [[ $(builtin bind -v) == *'enable-bracketed-paste on'* ]]; then builtin printf '\e[?2004h' >&2; fi
    ((${#picks[@]}))
}

# Sets the caller's `left` to the line before the cursor.
__typick_left() {
    # Before bash 5 the cursor counts bytes.
    ((BASH_VERSINFO[0] < 5)) && local LC_ALL=C
    left=${READLINE_LINE:0:READLINE_POINT}
}

# Replaces the line before the cursor with TEXT.
__typick_set_left() {
    ((BASH_VERSINFO[0] < 5)) && local LC_ALL=C
    READLINE_LINE=$1${READLINE_LINE:READLINE_POINT}
    READLINE_POINT=${#1}
}

# The same, with the caller's `picks` after TEXT, each as one word.
__typick_insert() {
    local words
    builtin printf -v words '%q ' "${picks[@]/#-/./-}"
    __typick_set_left "$1$words"
}

__typick_paths() {
    local left picks
    __typick_collect __typick_run ctrl-t CTRL_T </dev/tty || return 0
    __typick_left
    __typick_insert "$left"
}

# Prints the history, newest first and each command once, with a NUL after each.
__typick_commands() {
    builtin set +o posix # It changes what fc prints. This runs in a subshell.
    # Only the next number starts an entry, so a command's own lines are not mistaken for one.
    # Not every awk can print a NUL.
    builtin fc -lr -2147483647 2>/dev/null | LC_ALL=C command awk '
        function finish() { if (entry != "" && !(entry in seen)) { seen[entry]; printf "%s\036", entry } }
        NR == 1 { number = $1 + 0 }
        { start = number "\t" }
        index($0, start) == 1 { finish(); entry = substr($0, length(start) + 2); number--; next }
        { entry = entry "\n" $0 }
        END { finish() }' | LC_ALL=C command tr '\036' '\000'
}

__typick_pick_command() {
    local query=${READLINE_LINE:0:200}
    __typick_commands | __typick_run ctrl-r CTRL_R --no-multi --query "${query//$'\n'/ }"
}

__typick_history() {
    local picks
    __typick_collect __typick_pick_command || return 0
    READLINE_LINE='' READLINE_POINT=0
    __typick_set_left "${picks[0]}"
}

# Only accepting a line makes bash work out its prompt again. So Alt-C is three keys:
# this one sets the line aside, the second accepts an empty one, the third brings it back.
__typick_cd() {
    local picks
    __typick_line=$READLINE_LINE __typick_point=$READLINE_POINT
    builtin bind '"\C-^n": ""'
    __typick_collect __typick_run alt-c ALT_C --no-multi </dev/tty || return 0
    # With ./ neither CDPATH nor a leading dash has a say.
    [[ ${picks[0]} == /* ]] || picks[0]=./${picks[0]}
    builtin cd "${picks[0]}" || return 0
    READLINE_LINE='' READLINE_POINT=0
    builtin bind '"\C-^n": accept-line'
}

__typick_restore_line() {
    READLINE_LINE=$__typick_line READLINE_POINT=$__typick_point
}

# Typing ** borrows Tab for one press. So no completion has to be wrapped, whenever it is
# loaded, and a second Tab still lists or cycles.
__typick_borrow_tab() {
    local left binding
    __typick_left
    [[ $left == *'**' ]] || return 0
    binding=$'\n'$(builtin bind -p && builtin bind -s)
    [[ $binding == *$'\n"\\C-i": '* ]] || return 0
    binding=${binding#*$'\n"\\C-i": '}
    binding=${binding%%$'\n'*}
    [[ $binding == '"\C-^t\C-^n"' ]] && return 0
    __typick_usual_tab=$binding
    builtin bind '"\C-i": "\C-^t\C-^n"'
}

__typick_pick_processes() {
    command ps -A -o pid,user,args |
        __typick_run completion COMPLETION --no-source --no-read0 --no-preview --no-accept-nth \
            --header-lines=1 --query "$1"
}

# Picks below the directory that WORD names, with the rest of it as the query.
__typick_pick_below() {
    local word root name variable='^\$\{?([A-Za-z_][A-Za-z_0-9]*)\}?(/.*)'
    # shellcheck disable=SC2162 # Without -r, read undoes the backslashes and runs nothing.
    IFS= builtin read word <<<"$1"
    if [[ $1 == \~/* ]]; then
        word=${HOME-}${word:1}
    elif [[ $1 == \$* && $word =~ $variable ]]; then
        name=${BASH_REMATCH[1]}
        word=${!name-}${BASH_REMATCH[2]}
    fi
    shift
    root=${word%"${word##*/}"}
    while [[ -n $root && ! -d $root ]]; do
        root=${root%/}
        root=${root%"${root##*/}"}
    done
    # Naming a directory also keeps a source command out of it.
    if [[ -n $root || $# -gt 0 ]]; then set -- "$@" -- "${root:-.}"; fi
    __typick_run completion COMPLETION --query "${word:${#root}}" "$@" </dev/tty
}

__typick_complete() {
    local left picks word name index last_word='(([^[:space:]\\;|&<>()=]|\\.)*)$'
    __typick_left
    left=${left%'**'}
    [[ $left =~ $last_word ]]
    word=${BASH_REMATCH[1]}
    left=${left%"$word"}
    name=${left##*[;|&(]}
    IFS=$' \t' builtin read -r name _ <<<"${name/#*sudo /}"
    case $name in
    cd | pushd | rmdir) __typick_collect __typick_pick_below "$word" --walker=dir,hidden --no-multi || return 0 ;;
    kill)
        __typick_collect __typick_pick_processes "$word" || return 0
        for index in "${!picks[@]}"; do IFS=' ' builtin read -r 'picks[index]' _ <<<"${picks[index]}"; done
        ;;
    *) __typick_collect __typick_pick_below "$word" || return 0 ;;
    esac
    __typick_insert "$left"
}

# The borrowed Tab. It stays borrowed for as long as ** stands before the cursor.
__typick_tab() {
    local left
    __typick_left
    if [[ $left == *'**' ]]; then
        builtin bind '"\C-^n": ""'
        __typick_complete
        __typick_left
    else
        builtin bind "\"\\C-^n\": $__typick_usual_tab"
    fi
    [[ $left == *'**' ]] || builtin bind "\"\\C-i\": $__typick_usual_tab"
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
