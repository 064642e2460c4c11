# typick's keys and completion for Nushell. Save it where Nushell loads it:
#     fzf --nushell | save -f ($nu.user-autoload-dirs.0 | path join fzf.nu)

# The variables for a picker: its own flags FIRST, then the user's general ones, then LAST.
def __fzf_variables [first: string, last: string] {
    let file = $env.FZF_DEFAULT_OPTS_FILE? | default ''
    let flags = [
        $"--height ($env.FZF_TMUX_HEIGHT? | default '40%') --min-height 20+ --bind ctrl-z:ignore ($first)"
        (if $file != '' and ($file | path exists) { open --raw $file } else { '' })
        ($env.FZF_DEFAULT_OPTS? | default '')
        $last
    ]
    {FZF_DEFAULT_OPTS: ($flags | str join "\n"), FZF_DEFAULT_OPTS_FILE: '', FZF_DEFAULT_COMMAND: ''}
}

# Picks among the strings that are piped in, or else from the command SOURCE, or else from a walk.
def __fzf_run [first: string, last: string, flags: list<string>, source: string = ''] {
    let items = $in
    let flags = if $source == '' { $flags } else { $flags | append [--source $source] }
    let printed = with-env (__fzf_variables $first $last) {
        try {
            if $items == null {
                ^fzf --print0 ...$flags | collect
            } else {
                $items | str join (char nul) | ^fzf --read0 --print0 ...$flags | collect
            }
        } catch { '' }
    }
    $printed | into binary | decode utf-8 | split row (char nul) | where $it != ''
}

def __fzf_quote [] {
    each {|path|
        let path = $path | str replace --regex '^-' './-'
        if $path =~ '^[\w./][\w./+-]*$' { $path } else { $path | to json }
    } | str join ' '
}

def fzf-file-widget [] {
    let own = $"($env.FZF_CTRL_T_OPTS? | default '') --multi"
    let picks = __fzf_run '--reverse --walker file,dir,follow,hidden --scheme path' $own [] ($env.FZF_CTRL_T_COMMAND? | default '')
    if ($picks | is-not-empty) { commandline edit --insert $"($picks | __fzf_quote) " }
}

def --env fzf-cd-widget [] {
    let own = $"($env.FZF_ALT_C_OPTS? | default '') --no-multi"
    let picks = __fzf_run '--reverse --walker dir,follow,hidden --scheme path' $own [] ($env.FZF_ALT_C_COMMAND? | default '')
    if ($picks | is-not-empty) { cd ($picks.0 | path expand --no-symlink) }
}

def fzf-history-widget [] {
    let own = $"--scheme history --highlight-line --bind ctrl-r:toggle-sort,alt-r:toggle-raw ($env.FZF_CTRL_R_OPTS? | default '')"
    let query = commandline | str replace --all "\n" ' ' | str substring --grapheme-clusters ..199
    let picks = history | get command | reverse | uniq | __fzf_run '' $own [--query $query]
    if ($picks | is-not-empty) { commandline edit --replace ($picks | str join "\n") }
}

# Replaces the word before the cursor, and the trigger, with paths below the directory that it names.
def __fzf_complete_path [command: string, word: string] {
    let path = $word | str replace --regex '^~(?=/|$)' $"($env.HOME)/" | str replace '//' '/'
    mut root = $path | str replace --regex '[^/]*$' ''
    while $root != '' and not ($root | path exists) { $root = $root | str replace --regex '[^/]*/$' '' }
    let query = $path | str substring ($root | str length)..
    let commands = $env.FZF_COMPLETION_DIR_COMMANDS? | default [cd pushd rmdir] | split row ' '
    let own = if $command in $commands {
        $"--walker dir,follow --no-multi ($env.FZF_COMPLETION_DIR_OPTS? | default '')"
    } else {
        $"--walker file,dir,follow,hidden --multi ($env.FZF_COMPLETION_PATH_OPTS? | default '')"
    }
    let flags = [--query $query $"--walker-root=(if $root == '' { '.' } else { $root })"]
    __fzf_run '--reverse --scheme path' $"($env.FZF_COMPLETION_OPTS? | default '') ($own)" $flags | __fzf_quote
}

export-env {
    let keys = [
        [name modifier keycode variable widget];
        [fzf_files control char_t FZF_CTRL_T_COMMAND fzf-file-widget]
        [fzf_history control char_r FZF_CTRL_R_COMMAND fzf-history-widget]
        [fzf_dirs alt char_c FZF_ALT_C_COMMAND fzf-cd-widget]
    ]
    # A command that is set and empty switches its key off.
    let bindings = $keys | where {|key| ($env | get --optional $key.variable) != '' } | each {|key|
        $key | select name modifier keycode | merge {
            mode: [emacs vi_normal vi_insert]
            event: {send: executehostcommand, cmd: $key.widget}
        }
    }
    $env.config.keybindings = $env.config.keybindings | where name? not-in $keys.name | append $bindings

    let usual = $env.config.completions.external.completer?
    $env.config.completions.external.completer = {|words|
        let trigger = $env.FZF_COMPLETION_TRIGGER? | default '**'
        let last = $words | last
        if ($last | str ends-with $trigger) {
            let picks = __fzf_complete_path $words.0 ($last | split chars | drop ($trigger | split chars | length) | str join)
            [(if $picks == '' { $last } else { $picks })]
        } else if $usual != null {
            do $usual $words
        }
    }
}
