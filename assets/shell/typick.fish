# typick's keys for fish. In ~/.config/fish/config.fish:  typick --fish | source

if status is-interactive
    function __typick_flags -a profile name -d 'Print the flags of a widget, with a NUL after each'
        set -l own TYPICK_{$name}_OPTS
        set -l source TYPICK_{$name}_COMMAND
        set -l flags --profile $profile
        if test -n "$$source"
            set -a flags --source "$$source"
        else if test $profile = ctrl-r
            set -a flags --read0
        end
        printf %s "$$own" | string replace -a \n ' ' | string join ' ' | read --tokenize --local --list words
        string join0 -- $flags $words --print0 --no-print-query --no-expect
    end

    function __typick_finish -a message -d 'Put the line editor back, below what typick said on stderr'
        if test -n "$message"
            printf '\n%s' $message >&2
            # A repaint starts as many rows up as the prompt and the line take.
            for row in (seq (math (count (fish_prompt)) + (commandline --line)))[3..]
                echo >&2
            end
        end
        # fish 3 switches bracketed paste on only when a line starts.
        functions -q __fish_enable_bracketed_paste; and __fish_enable_bracketed_paste
        commandline --function repaint
    end

    function typick-paths -d 'Insert picked paths'
        set -l flags (__typick_flags ctrl-t CTRL_T | string split0)
        set -l message
        for pick in (begin; command typick $flags </dev/tty 2>| read -z message; end | string split0)
            string match -q -- '-*' $pick; and set pick ./$pick
            commandline --insert -- (string escape -- $pick)' '
        end
        __typick_finish "$message"
    end

    function typick-history -d 'Put a picked command on the line'
        set -l flags (__typick_flags ctrl-r CTRL_R | string split0)
        set -l query (commandline | string join ' ' | string sub --length 200)
        # fish lists the newest first, and each command once.
        set -l message
        set -l picks (begin
            builtin history --null | command typick $flags --no-multi --query "$query" 2>| read -z message
        end | string split0)
        set -q picks[1]; and commandline --replace -- $picks[1]
        __typick_finish "$message"
    end

    function typick-cd -d 'Change to a picked directory'
        set -l flags (__typick_flags alt-c ALT_C | string split0)
        set -l message
        for pick in (begin; command typick $flags --no-multi </dev/tty 2>| read -z message; end | string split0)
            # With ./ neither CDPATH nor a leading dash has a say.
            string match -q -- '/*' $pick; or set pick ./$pick
            cd $pick
        end
        __typick_finish "$message"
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
end
