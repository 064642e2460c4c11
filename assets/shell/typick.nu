# typick's keys for Nushell. Save them where Nushell loads them:
#     typick --nushell | save -f ($nu.user-autoload-dirs.0 | path join typick.nu)

# Sends LINE, which has LEFT before the cursor, to typick for KEY, and then the parts that are piped in.
# Returns the parts of the answer: none if nothing was picked.
def __typick_ask [key: string, left: string, line: string] {
    let parts = $in
    let name = {ctrl-t: CTRL_T, ctrl-r: CTRL_R, alt-c: ALT_C, completion: COMPLETION} | get $key
    let own = $env | get --optional $"TYPICK_($name)_OPTS" | default []
    let flags = if ($own | describe) != string { $own } else {
        $own | parse --regex r#'((?:[^\s'"]|'[^']*'|"[^"]*")+)'# | get capture0
        | str replace --all --regex r#'"([^"]*)"|'([^']*)''# '$1$2'
    }
    let source = $env | get --optional $"TYPICK_($name)_COMMAND" | default ''
    let result = [$left $line $source] | append $parts | append '' | str join (char nul)
    | ^typick --widget $"nushell:($key)" ...$flags | complete
    if $result.stderr != '' { print --stderr --no-newline $"\n($result.stderr)" }
    $result.stdout | into binary | decode utf-8 | split row (char nul) | drop
}

# The same for the line that is being edited, which becomes the answer.
def __typick_edit [key: string] {
    let parts = $in
    let left = commandline | split chars --grapheme-clusters | take (commandline get-cursor) | str join
    let answer = $parts | __typick_ask $key $left (commandline)
    if ($answer | is-not-empty) {
        commandline edit --replace $answer.0
        commandline edit --append $answer.1
    }
}

def __typick_definitions [] {
    let variables = $env | items {|name, value|
        match ($value | describe) {
            string => $"($name)=($value)"
            'list<string>' => $"($name)=($value | str join (char esep))"
        }
    }
    let aliases = scope aliases | each {|alias| $"($alias.name)=($alias.expansion)" }
    $variables | compact | str replace --all (char nul) '' | append '' | append $aliases
}

# The history gives a time in milliseconds or as a date, depending on Nushell's version.
def __typick_seconds [time] {
    if ($time | describe) == int { $time // 1000 } else { $time | into datetime | format date '%s' }
}

# Only a history in SQLite has times.
def __typick_history [] {
    let entries = history | reverse
    let timed = if start_timestamp in ($entries | take 1 | columns) {
        $entries | each {|entry| $"(try { __typick_seconds $entry.start_timestamp }) ($entry.command)" }
    } else {
        $entries | get command | str replace --regex '^' ' '
    }
    ['' ''] | append $timed
}

def typick-paths [] { __typick_definitions | __typick_edit ctrl-t }
def typick-complete [] { __typick_definitions | __typick_edit completion }
def typick-history [] { __typick_history | __typick_edit ctrl-r }

def --env typick-cd [] {
    let answer = [] | __typick_ask alt-c '' ''
    if ($answer | is-not-empty) { cd $answer.0 }
}

# Has Tab call typick after **, and otherwise open its menu. A key can ask only whether a menu is open, so a menu of
# our own reads the line: after ** it stays open, and elsewhere it closes at once, having one empty completion.
def --env __typick_share_tab [] {
    let is_tab = {|binding| $binding.keycode == tab and $binding.modifier == none }
    let event = $env.config.keybindings | where $is_tab | reverse | append {event: {name: completion_menu}} | get 0.event
    let usual = if ($event | describe) starts-with record { $event.until?.0? | default $event | get --optional name }
    if $usual == null or not $env.config.completions.quick { return }
    $env.config.menus = $env.config.menus | where name != typick_menu | append {
        name: typick_menu
        marker: ''
        only_buffer_difference: false
        type: {layout: columnar}
        style: {}
        source: {|line, cursor|
            let left = $line | into binary | bytes at 0..<$cursor
            if ($left | bytes ends-with ('**' | into binary)) { [] } else { [{value: '', span: {start: $cursor, end: $cursor}}] }
        }
    }
    let either = {until: [{send: menu, name: $usual} {send: executehostcommand, cmd: typick-complete}]}
    $env.config.keybindings ++= [{
        name: typick-complete
        modifier: none
        keycode: tab
        mode: [emacs vi_normal vi_insert]
        event: {until: [{send: menunext} [{send: menu, name: typick_menu} $either]]}
    }]
}

export-env {
    let completion_key = $env.TYPICK_COMPLETION_KEY? | default tab
    let keys = [
        [name key];
        [typick-paths ($env.TYPICK_CTRL_T_KEY? | default ctrl-t)]
        [typick-history ($env.TYPICK_CTRL_R_KEY? | default ctrl-r)]
        [typick-cd ($env.TYPICK_ALT_C_KEY? | default alt-c)]
        [typick-complete (if $completion_key != tab { $completion_key } else { '' })]
    ]
    let bindings = $keys | where key != '' | each {|widget|
        let parts = $widget.key | parse --regex '^(?:(ctrl|alt)-)?(.+)$' | first
        {
            name: $widget.name
            modifier: (match $parts.capture0 { ctrl => 'control', alt => 'alt', _ => 'none' })
            keycode: ($parts.capture1 | str replace --regex '^(.)$' 'char_$1')
            mode: [emacs vi_normal vi_insert]
            event: {send: executehostcommand, cmd: $widget.name}
        }
    }
    $env.config.keybindings = $env.config.keybindings | where name? not-in $keys.name | append $bindings
    if $completion_key == tab { __typick_share_tab }
}
