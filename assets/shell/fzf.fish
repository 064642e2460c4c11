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

function fzf-history-widget -d 'Put picked commands on the line'
    test -z "$fish_private_mode"; and builtin history merge
    set -l file (command mktemp); or return
    # The fields are the time, the same in seconds, and the command.
    builtin history --null --show-time='%F %a %T%t%s%t' >$file
    set -l query (commandline | string join ' ' | string sub --length 200)
    set -l picks (__fzf_run_on_file $file '' "--with-nth 2.. --nth 2..,.. --scheme history --multi --no-multi-line
        --highlight-line --tabstop 4 --bind 'ctrl-r:toggle-sort,alt-r:toggle-raw,alt-t:change-with-nth(1,3..|3..|2..)'
        $FZF_CTRL_R_OPTS" --delimiter='\t' --accept-nth=3.. --query="$query" | string split0)
    set -q picks[1]; and commandline --replace -- $picks
    commandline --function repaint
end

function fzf_complete -d 'Pick from what is piped in, or else from the completions of the token'
    set -l name (commandline --current-process --tokenize --cut-at-cursor)[1]
    set -l file (command mktemp); or return
    set -l lines
    if isatty stdin
        set lines (complete --do-complete (commandline --current-process --cut-at-cursor | string collect))
    else
        while read -l line
            set -a lines $line
        end
    end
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
    if set -q words[1]; and functions -q _fzf_complete_$words[1]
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
