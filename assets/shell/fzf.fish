# typick's keys and completion for fish, under fzf's names. In ~/.config/fish/config.fish:  fzf --fish | source

function __fzf_defaults -a first last -d 'Print the flags of a widget, around those of the user'
    set -l height 40%
    test -n "$FZF_TMUX_HEIGHT"; and set height $FZF_TMUX_HEIGHT
    echo "--height $height --min-height 20+ --bind ctrl-z:ignore $first"
    test -r "$FZF_DEFAULT_OPTS_FILE"; and command cat -- $FZF_DEFAULT_OPTS_FILE
    printf '\n%s' "$FZF_DEFAULT_OPTS" "$last"
end

function __fzfcmd -d 'Print the command that opens the picker'
    set -l height 40%
    test -n "$FZF_TMUX_HEIGHT"; and set height $FZF_TMUX_HEIGHT
    if test -z "$TMUX_PANE"; or test -z "$FZF_TMUX_OPTS" -a "$FZF_TMUX" != 1
        echo fzf
    else if command -q fzf-tmux
        test -n "$FZF_TMUX_OPTS"; and echo "fzf-tmux $FZF_TMUX_OPTS --"; or echo "fzf-tmux -d$height --"
    else
        string match -q -- '*-p*' "$FZF_TMUX_OPTS"; and echo fzf --tmux=center; or echo fzf --tmux=bottom,$height
    end
end

function __fzf_run -a source first last -d 'Pick from a command, or from a walk if that is empty'
    set -lx FZF_DEFAULT_OPTS (__fzf_defaults $first $last | string collect)
    set -lx FZF_DEFAULT_OPTS_FILE ''
    set -lx FZF_DEFAULT_COMMAND $source
    eval (__fzfcmd) --print0 '$argv[4..]' </dev/tty
end

function __fzf_parse_commandline -d 'Print the directory that the token names, the rest, and a leading --flag='
    set -l token (commandline --current-token | string collect)
    set -l flag (string match -r -- '^-[^=]*=' "$token")
    set token (string replace -r -- '^-[^=]*=' '' "$token")
    set -l path (string unescape -- "$token"; or echo $token)
    if string match -qr -- '^~(/|$)' "$token"
        set path $HOME/(string sub --start 3 -- "$path")
    else if set -l parts (string match -r -- '^\$(\w+)(/.*)' "$token")
        set -l name $parts[2]
        set path "$$name"(string unescape -- $parts[3])
    end
    set -l root (string replace -r -- '[^/]*$' '' "$path")
    while test -n "$root"; and not test -d "$root"
        set root (string replace -r -- '[^/]*/$' '' "$root")
    end
    set -l rest (string sub --start (math (string length -- "$root") + 1) -- "$path")
    test -n "$root"; or set root .
    printf '%s\n' $root "$rest" "$flag"
end

function fzf-file-widget -d 'Insert picked paths'
    set -l token (__fzf_parse_commandline)
    set -l picks (__fzf_run "$FZF_CTRL_T_COMMAND" '--reverse --walker file,dir,follow,hidden --scheme path' \
        "$FZF_CTRL_T_OPTS --multi" --walker-root=$token[1] --query=$token[2] | string split0)
    if set -q picks[1]
        set -l words (for pick in $picks
            string match -q -- '-*' $pick; and set pick ./$pick
            echo $token[3](string escape --no-quoted -- $pick)
        end)
        commandline --current-token --replace -- "$words "
    end
    commandline --function repaint
end

function fzf-cd-widget -d 'Change to a picked directory'
    set -l token (__fzf_parse_commandline)
    for pick in (__fzf_run "$FZF_ALT_C_COMMAND" '--reverse --walker dir,follow,hidden --scheme path' \
        "$FZF_ALT_C_OPTS --no-multi" --walker-root=$token[1] --query=$token[2] | string split0)
        string match -q -- '/*' $pick; or set pick ./$pick
        cd $pick; and commandline --current-token --replace -- $token[3]
    end
    commandline --function repaint
end

function __fzf_run_on_file -a file first last -d 'Pick from the items of a file, which is then removed'
    __fzf_run 'cat -- '(string escape -- $file) $first $last --read0 $argv[4..]
    command rm -f -- $file
end

# The picker runs these two in a fish of its own. The files hold commands, with a NUL after each.
function __fzf_history_preview -a time current marked -d 'Show the marked commands, and then the current one'
    if test "$FZF_SELECT_COUNT" -gt 0
        string split0 <$marked | fish_indent --ansi
        echo
    end
    begin
        echo "# $time"
        string split0 <$current
    end | fish_indent --ansi
end

function __fzf_history_preview_action -a current -d 'Open the preview in a wide window, if the list does not show it all'
    set -l command (string split0 <$current)
    # The cells before the command, for each choice of fields.
    set -l before 1
    test "$FZF_WITH_NTH" = 2..; and set before 13
    test "$FZF_WITH_NTH" = 1,3..; and set before 25
    set -l action hide
    test "$FZF_SELECT_COUNT" -gt 0; and set action show
    test -z "$FZF_WRAP" -a (math (string length -- "$command") + $before) -ge "$FZF_COLUMNS"; and set action show
    test (echo "$command" | fish_indent | count) -gt 1; and set action show
    test "$FZF_COLUMNS" -gt 100; or set action hide
    echo $action-preview
end

function fzf-history-widget -d 'Put picked commands on the line'
    test -z "$fish_private_mode"; and builtin history merge
    set -l file (command mktemp); or return
    # Shift-Delete notes commands here, since only this shell can delete them from what it has in memory.
    set -lx FZF_NOTED (command mktemp)
    set -lx FZF_FUNCTIONS (functions __fzf_history_preview __fzf_history_preview_action | string collect)
    set -l color (set_color $fish_color_comment 2>/dev/null)
    # The fields are the time, the same in seconds, and the command.
    builtin history --null --show-time="$color%F %a %T%t%s%t"(set_color normal) >$file
    set -l preview '--preview "eval $FZF_FUNCTIONS; __fzf_history_preview {1} {sf3..} {+sf3..}"
        --preview-window right,50%,wrap-word,follow,hidden --preview-wrap-sign "↳ "
        --bind "focus,multi,resize:bg-cancel+bg-transform:eval $FZF_FUNCTIONS; __fzf_history_preview_action {sf3..}"'
    __fzf_defaults '' "$FZF_CTRL_R_OPTS" | string match -qr -- '--preview[ =]'; and set preview ''
    set -l own '--with-nth 2.. --nth 2..,.. --scheme history --multi --no-multi-line --no-wrap --freeze-left 1
        --highlight-line --bind "ctrl-r:toggle-sort,alt-r:toggle-raw,alt-t:change-with-nth(1,3..|3..|2..)"
        --bind "shift-delete:execute-silent(cat {+sf3..} >>$FZF_NOTED)+exclude-multi"'
    set -l query (commandline | string join ' ' | string sub --length 200)
    set -l picks (__fzf_run_on_file $file $preview "$own $FZF_CTRL_R_OPTS" (__fzf_with_fish) \
        --ansi --delimiter='\t' --tabstop=4 --accept-nth=3.. --query="$query" | string split0)
    for command in (string split0 <$FZF_NOTED)
        builtin history delete --exact --case-sensitive -- $command
    end
    test -s $FZF_NOTED; and builtin history save
    command rm -f -- $FZF_NOTED
    set -q picks[1]; and commandline --replace -- $picks
    commandline --function repaint
end

function __fzf_with_fish -d 'Print the flag that has commands run by this fish'
    echo --with-shell=(string escape -- (status fish-path))' -c'
end

function __fzf_wildcard -d 'Print the token, with an open quote closed, if it has a * outside quotes and would run nothing'
    set -l token (commandline --current-token | string collect)
    set -l bare (string replace -ra -- '\\\\.|\'(\\\\.|[^\'\\\\])*\'|"(\\\\.|[^"\\\\])*"' '' "$token" | string collect)
    string match -qr -- '^[^\'"]*\*' "$bare"; and not string match -qr -- '\(' "$bare"; and not string match -q -- '*$(*' "$token"
    and echo $token(string match -r -- '[\'"]' "$bare"; or echo)[1]
end

function __fzf_expand -a wildcard -d 'Replace the token with picks among the paths that it matches'
    set -l source "for path in $wildcard; test -d \$path; and set path (string trim -r -c / -- \$path)/; printf '%s\0' \$path; end"
    set -l picks (__fzf_run $source '' "--reverse --multi --wrap=word --bind alt-r:toggle-raw $FZF_EXPANSION_OPTS" $argv[2..] \
        (__fzf_with_fish) --read0 --scheme=path --no-multi-line | string split0)
    if set -q picks[1]
        set picks (string escape --no-quoted -- $picks | string replace -r -- '^-' ./-)
        test (count $picks) = 1; and string match -q -- '*/' $picks; or set -a picks ''
        commandline --current-token --replace -- "$picks"
    end
    commandline --function repaint
end

function fzf_complete -d 'Pick from what is piped in, or else from what the token matches or completes to'
    if isatty stdin; and set -l wildcard (__fzf_wildcard | string collect)
        __fzf_expand $wildcard $argv
        return
    end
    set -l name (commandline --current-process --tokenize --cut-at-cursor)[1]
    set -l lines
    if isatty stdin
        set lines (complete --do-complete (commandline --current-process --cut-at-cursor | string collect))
        set -q lines[1]; or return
    else
        while read -l line
            set -a lines $line
        end
    end
    set -l file (command mktemp); or return
    string join0 -- $lines >$file
    set -l picks (__fzf_run_on_file $file '--reverse --multi --delimiter "\t"' "$FZF_COMPLETION_OPTS" $argv | string split0)
    if set -q picks[1]
        set -l post (for hook in _fzf_post_complete_$name _fzf_complete_{$name}_post
            functions -q $hook; and echo $hook
        end)[1]
        if set -q post[1]
            set picks (printf '%s\n' $picks | $post)
        else
            # A leading ~ or $ is the completion's own, and must still expand.
            set picks (string replace -r -- '\t.*' '' $picks | string escape --no-quoted | string replace -r -- '^\\\\([~$])' '$1')
        end
        string match -q -- '*/' "$picks"; or set -a picks ''
        commandline --current-token --replace -- "$picks"
    end
    commandline --function repaint
end

function _fzf_complete -d 'For a function _fzf_complete_COMMAND:  list | _fzf_complete FLAGS -- $argv'
    set -l end (contains --index -- -- $argv); and set -e argv[$end..-1]
    fzf_complete $argv
end

function __fzf_complete_token -d 'Run the hook of the command, if it has one'
    set -l words (commandline --current-process --tokenize --cut-at-cursor)
    if set -q words[1]; and functions -q _fzf_complete_$words[1]; and not __fzf_wildcard >/dev/null
        _fzf_complete_$words[1] $words
    else
        fzf_complete
    end
end

function fzf_key_bindings -d 'Bind the widgets. A command that is set and empty switches its key off'
    for mode in default insert
        set -q FZF_CTRL_T_COMMAND; and test -z "$FZF_CTRL_T_COMMAND"; or bind --mode $mode \ct fzf-file-widget
        set -q FZF_CTRL_R_COMMAND; and test -z "$FZF_CTRL_R_COMMAND"; or bind --mode $mode \cr fzf-history-widget
        set -q FZF_ALT_C_COMMAND; and test -z "$FZF_ALT_C_COMMAND"; or bind --mode $mode \ec fzf-cd-widget
        if string match -q '3.*' $version
            bind --mode $mode \e\[Z __fzf_complete_token
        else
            bind --mode $mode shift-tab __fzf_complete_token
        end
    end
end

fzf_key_bindings
