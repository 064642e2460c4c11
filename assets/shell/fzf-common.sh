# Prints the flags of a widget, for FZF_DEFAULT_OPTS: its own first, then the user's general ones, then LAST.
__fzf_defaults() {
    builtin printf '%s\n' "--height ${FZF_TMUX_HEIGHT:-40%} --min-height 20+ --bind ctrl-z:ignore ${1-}"
    if [[ -r ${FZF_DEFAULT_OPTS_FILE-} ]]; then command cat -- "$FZF_DEFAULT_OPTS_FILE"; fi
    builtin printf '\n%s' "${FZF_DEFAULT_OPTS-}" "${2-}"
}

# Prints the command that opens the picker.
__fzfcmd() {
    if [[ -z ${TMUX_PANE-} || (${FZF_TMUX:-0} == 0 && -z ${FZF_TMUX_OPTS-}) ]]; then
        builtin echo fzf
    elif command -v fzf-tmux >/dev/null; then
        builtin echo "fzf-tmux ${FZF_TMUX_OPTS:--d${FZF_TMUX_HEIGHT:-40%}} --"
    elif [[ ${FZF_TMUX_OPTS-} == *-p* ]]; then
        builtin echo 'fzf --tmux=center'
    else
        builtin echo "fzf --tmux=bottom,${FZF_TMUX_HEIGHT:-40%}"
    fi
}

# Runs the picker with the FIRST and LAST of __fzf_defaults, and then FLAGs.
__fzf_run() (
    FZF_DEFAULT_OPTS=$(__fzf_defaults "$1" "$2")
    export FZF_DEFAULT_OPTS FZF_DEFAULT_OPTS_FILE=
    shift 2
    # A completion names the command that it is for, which the user's hook gets.
    if [[ -n ${__fzf_completing-} ]] && typeset -f _fzf_comprun >/dev/null; then
        _fzf_comprun "$__fzf_completing" "$@"
    else
        eval "$(__fzfcmd)" '"$@"'
    fi
)

# The same on the output of COMMAND, or on a walk if that is empty.
__fzf_run_on() (
    export FZF_DEFAULT_COMMAND="$1"
    shift
    __fzf_run "$@" </dev/tty
)

__fzf_pick_paths() {
    __fzf_run_on "${FZF_CTRL_T_COMMAND-}" '--reverse --walker file,dir,follow,hidden --scheme path' \
        "${FZF_CTRL_T_OPTS-} --multi" "$@"
}

__fzf_pick_directory() {
    __fzf_run_on "${FZF_ALT_C_COMMAND-}" '--reverse --walker dir,follow,hidden --scheme path' \
        "${FZF_ALT_C_OPTS-} --no-multi" "$@"
}

# Picks from entries that are a number, a tab and a command, whose further lines start with a tab.
# BINDINGS go below the user's flags, and FLAGs on top.
__fzf_pick_commands() {
    __fzf_run '' "--nth 2..,.. --scheme history --multi --highlight-line --wrap-sign '"$'\t'"↳ '
        --bind ctrl-r:toggle-sort,alt-r:toggle-raw$1 ${FZF_CTRL_R_OPTS-}" --read0 --print0 "${@:2}"
}

# Picks below ROOT with QUERY. KIND is path, file or dir.
__fzf_pick_below() {
    local hook=_fzf_compgen_path walker=file,dir,follow,hidden own="--multi ${FZF_COMPLETION_PATH_OPTS-}"
    case $1 in
    dir) hook=_fzf_compgen_dir walker=dir,follow own="--no-multi ${FZF_COMPLETION_DIR_OPTS-}" ;;
    file) walker=file,follow,hidden ;;
    esac
    if typeset -f "$hook" >/dev/null; then
        "$hook" "$2" | __fzf_run '--reverse --scheme path' "${FZF_COMPLETION_OPTS-} $own" --query "$3"
    else
        __fzf_run_on '' '--reverse --scheme path' "${FZF_COMPLETION_OPTS-} $own" --query "$3" \
            --walker "$walker" --walker-root="$2"
    fi
}

# Sets the caller's `root` to the longest directory that PATH starts with, and `rest` to what follows.
__fzf_split_path() {
    root=${1%"${1##*/}"}
    while [[ -n $root && ! -d $root ]]; do
        root=${root%/}
        root=${root%"${root##*/}"}
    done
    # shellcheck disable=SC2034
    rest=${1#"$root"}
    [[ $root == / ]] || root=${root%/}
    root=${root:-.}
}

__fzf_list_processes() {
    command ps -eo user,pid,ppid,start,time,command 2>/dev/null || command ps -eo user,pid,ppid,time,args
}

# Patterns are left out, and so is any name that a shell would not take as plain text.
if ! typeset -f __fzf_list_hosts >/dev/null; then
    __fzf_list_hosts() {
        {
            command find ~/.ssh/config ~/.ssh/config.d /etc/ssh/ssh_config -follow -type f -exec awk '
                { sub(/#.*/, ""); sub(/=/, " ") }
                tolower($1) ~ /^host(name)?$/ { for (at = 2; at <= NF; at++) print $at }' {} +
            command awk '/^[^#|@]/ { gsub(/\[|\](:[0-9]+)?/, "", $1); gsub(/,/, "\n", $1); print $1 }' ~/.ssh/known_hosts
            command awk '{ sub(/#.*/, "") } $1 != "0.0.0.0" { for (at = 2; at <= NF; at++) print $at }' /etc/hosts
        } 2>/dev/null | command grep -x '[[:alnum:]_:][[:alnum:]_.:@+-]*' | command sort -u
    }
fi

_fzf_complete_kill() {
    _fzf_complete --multi --header-lines=1 --no-preview --wrap -- "$@" < <(__fzf_list_processes)
}

_fzf_complete_kill_post() {
    command awk '{ print $2 }'
}
