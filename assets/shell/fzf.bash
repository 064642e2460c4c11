# typick's keys and completion for bash, under fzf's names. In ~/.bashrc:  eval "$(fzf --bash)"
# Older shells than bash 4 cannot hand the line to a function, so there nothing is bound.

# The user's aliases must not change how the functions are read.
__fzf_shopts=${BASHOPTS-$(\builtin shopt -q expand_aliases && \builtin echo expand_aliases)}
\builtin shopt -u expand_aliases

if [[ $- == *i* && ${BASH_VERSINFO[0]} -ge 4 ]]; then

# include fzf-common.sh

# Prints each line of its input as one word, and a space.
__fzf_quote() {
    local line
    while IFS= builtin read -r line; do builtin printf '%q ' "${line/#-/./-}"; done
}

__fzf_select__() {
    __fzf_pick_paths "$@" | __fzf_quote
}

fzf-file-widget() {
    local words
    words=$(__fzf_select__ "$@")
    # Before bash 5 the cursor counts bytes.
    ((BASH_VERSINFO[0] < 5)) && local LC_ALL=C
    READLINE_LINE=${READLINE_LINE:0:READLINE_POINT}$words${READLINE_LINE:READLINE_POINT}
    READLINE_POINT=$((READLINE_POINT + ${#words}))
}

# Prints the command that changes to a picked directory.
# shellcheck disable=SC2120 # The user's own functions pass flags.
__fzf_cd__() {
    local directory
    directory=$(__fzf_pick_directory "$@") && [[ -n $directory ]] || return
    [[ $directory == /* ]] || directory=${PWD%/}/${directory#./}
    [[ $directory == / ]] || directory=${directory%/}
    builtin printf 'builtin cd -- %q' "$directory"
}

# Alt-C is three keys: this one puts that command in the line's place, the second runs it, the third undoes the first.
__fzf_cd_begin() {
    local command
    __fzf_line=$READLINE_LINE __fzf_point=$READLINE_POINT
    builtin bind '"\C-^a": ""'
    command=$(__fzf_cd__) || return 0
    READLINE_LINE=$command
    builtin bind '"\C-^a": accept-line'
}

__fzf_cd_end() {
    READLINE_LINE=$__fzf_line READLINE_POINT=$__fzf_point
}

# Prints the history, newest first and each command once. Not every awk can print a NUL.
__fzf_list_history() {
    builtin set +o posix # It changes what fc prints. This runs in a subshell.
    builtin fc -lr -2147483647 2>/dev/null | LC_ALL=C command awk '
        function flush() { if (text != "" && !seen[text]++) printf "%d\t%s\036", number, text }
        NR == 1 || index($0, (number - 1) "\t") == 1 { flush(); number = $1 + 0; text = substr($0, index($0, "\t") + 2); next }
        { text = text "\n\t" $0 }
        END { flush() }' | LC_ALL=C command tr '\036' '\000'
}

# Only the shell itself can delete from its history. So Shift-Delete notes the numbers in a FILE, for this to act on.
__fzf_delete_noted() {
    local number
    if [[ -s $1 ]]; then
        # From the highest down, since deleting one renumbers those after it.
        while IFS= builtin read -r number; do builtin history -d "$number"; done < <(__fzf_list_noted "$1")
        # Otherwise the file is written anew when the shell ends.
        if builtin shopt -q histappend; then builtin history -w; fi
    fi
    command rm -f -- "$1"
}

__fzf_list_noted() {
    command tr '\000' '\n' <"$1" | command sort -nru
}

__fzf_history__() {
    local entry commands='' query=${READLINE_LINE-} noted
    # shellcheck disable=SC2016
    local delete=',"shift-delete:execute-silent(cat {+f1} >>\"$FZF_NOTED\")+exclude-multi"'
    query=${query:0:200}
    noted=$(command mktemp) || delete=
    while IFS= builtin read -rd '' entry; do
        entry=${entry#*$'\t'}
        commands+=${commands:+$'\n'}${entry//$'\n\t'/$'\n'}
    done < <(__fzf_list_history | FZF_NOTED=$noted __fzf_pick_commands "$delete" --query "${query//$'\n'/ }")
    __fzf_delete_noted "$noted"
    [[ -n $commands ]] || return 0
    if [[ -z ${READLINE_POINT-} ]]; then builtin printf '%s\n' "$commands"; fi
    ((BASH_VERSINFO[0] < 5)) && local LC_ALL=C
    READLINE_LINE=$commands READLINE_POINT=${#commands}
}

# Whether the word at the cursor ends in the trigger. Sets the caller's `word` to what is before that.
__fzf_is_triggered() {
    local trigger=${FZF_COMPLETION_TRIGGER-'**'}
    ((COMP_CWORD >= 0)) && word=${COMP_WORDS[COMP_CWORD]-} && [[ $word == *"$trigger" ]] && word=${word%"$trigger"}
}

# Makes FUNCTION complete the COMMANDs, and notes the function that did so before.
__fzf_take_over() {
    local function=$1 spec specs name pattern='^(.*) -F ([^ ]+) (.*)$'
    shift
    (($#)) || return 0
    specs=$(builtin complete -p -- "$@" 2>/dev/null)
    builtin complete -o bashdefault -o default -F "$function" -- "$@"
    while IFS= builtin read -r spec; do
        [[ -n $spec ]] || continue
        name=${spec##* }
        name=__fzf_usual_${name//[^A-Za-z0-9]/_}
        if [[ $spec =~ $pattern ]]; then
            spec="${BASH_REMATCH[1]} ${BASH_REMATCH[3]}"
            [[ ${BASH_REMATCH[2]} == _fzf_* ]] || builtin printf -v "$name" %s "${BASH_REMATCH[2]}"
        else
            builtin printf -v "$name" :
        fi
        eval "builtin complete -F $function ${spec#complete }"
    done <<<"$specs"
}

# Does what Tab did before. If that loads a completion, FUNCTION takes over from it again.
__fzf_complete_as_usual() {
    local __fzf_function=$1 __fzf_name=${2-} __fzf_usual
    shift
    __fzf_usual=__fzf_usual_${__fzf_name//[^A-Za-z0-9]/_}
    [[ -n ${!__fzf_usual-} ]] || __fzf_name=${__fzf_name##*/}
    __fzf_usual=__fzf_usual_${__fzf_name//[^A-Za-z0-9]/_}
    "${!__fzf_usual:-${__fzf_loader:-:}}" "$@"
    (($? == 124)) || return 0
    __fzf_take_over "$__fzf_function" "$1"
    return 124
}

# KIND is path, file or dir.
__fzf_complete_path() {
    local kind=$1 word root rest name words variable='^\$\{?([A-Za-z_][A-Za-z_0-9]*)\}?(/.*)'
    shift
    __fzf_is_triggered || {
        __fzf_complete_as_usual "${FUNCNAME[1]}" "$@"
        return
    }
    # shellcheck disable=SC2162 # Without -r, read undoes the backslashes and runs nothing.
    IFS= builtin read rest <<<"$word"
    if [[ $word == \~ || $word == \~/* ]]; then
        rest=${HOME-}/${rest:2}
    elif [[ $word == \$* && $rest =~ $variable ]]; then
        name=${BASH_REMATCH[1]}
        rest=${!name-}${BASH_REMATCH[2]}
    fi
    __fzf_split_path "$rest"
    words=$(__fzf_completing=${1-} __fzf_pick_below "$kind" "$root" "$rest" | __fzf_quote)
    if [[ $kind == dir && -n $words ]]; then words=${words% } words=${words%/}/; fi
    builtin compopt +o filenames +o plusdirs -o nospace 2>/dev/null
    COMPREPLY=("${words:-${COMP_WORDS[COMP_CWORD]-}}")
}

_fzf_path_completion() { __fzf_complete_path path "$@"; }
_fzf_file_completion() { __fzf_complete_path file "$@"; }
_fzf_dir_completion() { __fzf_complete_path dir "$@"; }

# For a completion of one's own:  _fzf_complete FLAGS -- "$@" < <(list). CALLER_post, if defined, edits the picks.
_fzf_complete() {
    local word caller=${FUNCNAME[1]-} post=cat text='' flags=() picks
    for word; do [[ $word == -- ]] && break; done
    if [[ ${word-} == -- ]]; then
        while [[ $1 != -- ]]; do flags+=("$1") && shift; done
    else
        text=${1-}
    fi
    shift
    __fzf_is_triggered || {
        __fzf_complete_as_usual "$caller" "$@"
        return
    }
    if typeset -f "${caller}_post" >/dev/null; then post=${caller}_post; fi
    picks=$(__fzf_completing=${1-} __fzf_run --reverse "${FZF_COMPLETION_OPTS-} $text" \
        ${flags[@]+"${flags[@]}"} --query "$word" | "$post")
    builtin compopt +o filenames +o plusdirs 2>/dev/null
    # Whether a space follows is left to the options of `complete`.
    picks=${picks//$'\n'/ }
    COMPREPLY=("${picks:-$word}")
}

_fzf_proc_completion() { _fzf_complete_kill "$@"; }
_fzf_host_completion() { _fzf_complete --no-multi -- "$@" < <(__fzf_list_hosts); }
_fzf_alias_completion() { _fzf_complete --multi -- "$@" < <(builtin compgen -a); }

# No space follows a variable, since = may.
_fzf_var_completion() {
    local word
    if __fzf_is_triggered; then builtin compopt -o nospace 2>/dev/null; fi
    _fzf_complete --multi -- "$@" < <(builtin compgen -e)
}

_fzf_complete_ssh() {
    local user=${2-}
    [[ $user == *@* ]] && user=${user%@*}@ || user=
    case ${3-} in
    -i | -F | -E) __fzf_complete_path path "$@" ;;
    *) _fzf_complete --no-multi -- "$@" < <(__fzf_list_hosts | user=$user command awk '{ print ENVIRON["user"] $0 }') ;;
    esac
}

# _fzf_setup_completion path|file|dir|var|alias|host|proc COMMAND...
_fzf_setup_completion() {
    if (($# < 2)) || ! typeset -f "_fzf_$1_completion" >/dev/null; then
        builtin echo 'usage: _fzf_setup_completion path|file|dir|var|alias|host|proc COMMAND...' >&2
        return 1
    fi
    __fzf_take_over "_fzf_$1_completion" "${@:2}"
}

__fzf_set_up() {
    local keymap IFS=$' \t\n' pattern=' -F ([^ ]+) '
    if [[ $(builtin complete -p -D 2>/dev/null) =~ $pattern && ${BASH_REMATCH[1]} != _fzf_* ]]; then
        __fzf_loader=${BASH_REMATCH[1]}
    fi
    builtin complete -D -o bashdefault -o default -F _fzf_path_completion
    # The default serves the commands that have no completion yet. These may have one already.
    # shellcheck disable=SC2086
    {
        __fzf_take_over _fzf_path_completion ${FZF_COMPLETION_PATH_COMMANDS-awk bat cat chmod chown code cp diff du \
            emacs file find git grep head hx less ln ls more mv nano nvim open python rg rm rsync scp sed sort source \
            tail tar tee touch unzip vi view vim wc xdg-open zip}
        __fzf_take_over _fzf_dir_completion ${FZF_COMPLETION_DIR_COMMANDS-cd pushd rmdir}
        __fzf_take_over _fzf_var_completion ${FZF_COMPLETION_VAR_COMMANDS-export unset printenv}
    }
    __fzf_take_over _fzf_alias_completion unalias
    __fzf_take_over _fzf_host_completion telnet
    __fzf_take_over _fzf_complete_ssh ssh
    __fzf_take_over _fzf_complete_kill kill
    builtin complete -o default -W 'FLAG_NAMES' fzf

    [[ -o emacs || -o vi ]] || return 0
    # A command that is set and empty switches its key off.
    for keymap in emacs vi-insert vi-command; do
        [[ -z ${FZF_CTRL_T_COMMAND-on} ]] || builtin bind -m "$keymap" -x '"\C-t": fzf-file-widget'
        [[ -z ${FZF_CTRL_R_COMMAND-on} ]] || builtin bind -m "$keymap" -x '"\C-r": __fzf_history__'
        [[ -n ${FZF_ALT_C_COMMAND-on} ]] || continue
        builtin bind -m "$keymap" -x '"\C-^d": __fzf_cd_begin'
        builtin bind -m "$keymap" -x '"\C-^e": __fzf_cd_end'
        builtin bind -m "$keymap" '"\ec": "\C-^d\C-^a\C-^e"'
    done
}
__fzf_set_up

fi

if [[ $__fzf_shopts == *expand_aliases* ]]; then builtin shopt -s expand_aliases; fi
\builtin unset __fzf_shopts
