# typick's keys for fish. In ~/.config/fish/config.fish:  typick --fish | source

if status is-interactive
    # Sends the line to typick for KEY, with the variables TYPICK_NAME_* and what a COMMAND prints.
    function __typick_ask -a key name command -d 'Print the answer to a key, with a NUL after each part'
        set -l own TYPICK_{$name}_OPTS
        set -l source TYPICK_{$name}_COMMAND
        set -l message
        printf %s "$$own" | string replace -a \n ' ' | string join ' ' | read --tokenize --local --list flags
        begin
            commandline --cut-at-cursor
            printf '\0'
            commandline
            printf '\0%s\0' "$$source"
            $command
        end | command typick --widget fish:$key $flags 2>| read -z message
        if test -n "$message"
            printf '\n%s' $message >&2
            # A repaint starts as many rows up as the prompt and the line take.
            for row in (seq (math (count (fish_prompt)) + (commandline --line)))[3..]
                echo >&2
            end
        end
    end

    function __typick_finish -d 'Put the line editor back'
        # fish 3 switches bracketed paste on only when a line starts.
        functions -q __fish_enable_bracketed_paste; and __fish_enable_bracketed_paste
        commandline --function repaint
    end

    function __typick_edit -d 'Make the answer to a key the line'
        set -l answer (__typick_ask $argv | string split0)
        if set -q answer[1]
            commandline --replace -- "$answer[1]$answer[2]"
            commandline --cursor (string length -- "$answer[1]")
        end
        __typick_finish
    end

    function __typick_print_definitions
        for __typick_name in (set --names | string match -rv '^(history|argv|_.*)$')
            printf '%s=%s\0' $__typick_name "$$__typick_name"
        end
        printf '\0'
        # An alias is a function here. Loading them all is slow, so only those on the line are looked at.
        set -l names (commandline --current-process --tokenize --cut-at-cursor)
        contains unalias $names; and set names (functions --names)
        for name in $names
            set -l alias (functions --details --verbose -- $name | string match -r '^alias [^ =]+[ =](.*)')
            and printf '%s=%s\0' $name $alias[2]
        end
    end

    function __typick_print_history
        printf '\0\0'
        builtin history --null --show-time='%s '
    end

    function typick-paths -d 'Insert what the command takes: paths, branches, hosts and so on'
        __typick_edit ctrl-t CTRL_T __typick_print_definitions
    end

    function typick-complete -d 'Complete the word at the cursor in the same way'
        __typick_edit completion COMPLETION __typick_print_definitions
    end

    function typick-history -d 'Put a picked command on the line'
        __typick_edit ctrl-r CTRL_R __typick_print_history
    end

    function typick-cd -d 'Change to a picked directory'
        set -l answer (__typick_ask alt-c ALT_C true | string split0)
        set -q answer[1]; and cd $answer[1]
        __typick_finish
    end

    function typick-tab -d 'Complete after **, or else run the given commands, which Tab ran before'
        if string match -qr '\*\*$' -- (commandline --cut-at-cursor)[-1]
            typick-complete
            return
        end
        for __typick_step in $argv
            if contains -- $__typick_step (bind --function-names)
                commandline --function $__typick_step
            else
                eval $__typick_step
            end
        end
    end

    function __typick_bind_tab -a mode
        set -l words
        bind --user --mode $mode \t 2>/dev/null | read --tokenize --list words
        set -l at (contains --index -- \t $words; or contains --index tab $words)
        and set -e words[1..$at]
        or set words complete
        # A second load must not wrap its own binding.
        string match -q 'typick-tab *' -- $words[1]; and return
        bind --mode $mode \t (string join ' ' typick-tab (string escape -- $words))
    end

    function __typick_bind -a variable key widget -d 'Bind a widget to its key, unless that is empty'
        set -q $variable; and set key "$$variable"
        test -n "$key"; or return 0
        # Every version of fish takes the bytes that a key sends.
        switch $key
            case 'ctrl-*'
                test (string length -- $key) = 6; and set key (string unescape -- '\c'(string sub --start 6 -- $key))
            case 'alt-*'
                test (string length -- $key) = 5; and set key \e(string sub --start 5 -- $key)
        end
        bind --mode default $key $widget
        bind --mode insert $key $widget
    end

    __typick_bind TYPICK_CTRL_T_KEY ctrl-t typick-paths
    __typick_bind TYPICK_CTRL_R_KEY ctrl-r typick-history
    __typick_bind TYPICK_ALT_C_KEY alt-c typick-cd
    if set -q TYPICK_COMPLETION_KEY; and test "$TYPICK_COMPLETION_KEY" != tab
        __typick_bind TYPICK_COMPLETION_KEY '' typick-complete
    else
        __typick_bind_tab default
        __typick_bind_tab insert
    end
end
