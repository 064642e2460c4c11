//! The catalogue of actions, which is all that `--bind` can make a key do.
//!
//! An action is one row of the table below. The row gives it its variant, its names, its argument, its
//! default keys and its help, and the parser, the F1 screen and the manual all read that. What it does
//! is a match arm in the picker's `state/actions`.

use crate::text::suggest::unknown;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub kind: ActionKind,
    pub argument: String,
    /// A `transform` action that was given with `bg-`: nothing waits for its command.
    pub in_background: bool,
}

impl Action {
    pub fn new(kind: ActionKind, argument: impl Into<String>) -> Self {
        Self { kind, argument: argument.into(), in_background: false }
    }
}

impl From<ActionKind> for Action {
    fn from(kind: ActionKind) -> Self {
        Self::new(kind, "")
    }
}

/// What an action takes in parentheses. A binding's argument is checked by this when it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArgumentKind {
    Text,
    Command,
    Keys,
    Number,
    Limit,
    Ambiguity,
    Mode,
    Fields,
    FieldTemplates,
    WindowOptions,
}

/// The placeholder that the manual shows.
impl std::fmt::Display for ArgumentKind {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Text => "TEXT",
            Self::Command => "COMMAND",
            Self::Keys => "KEYS",
            Self::Number | Self::Ambiguity => "N",
            Self::Limit => "MAX",
            Self::Mode => "MODE",
            Self::Fields | Self::FieldTemplates => "FIELDS|...",
            Self::WindowOptions => "OPTIONS|...",
        })
    }
}

/// A row of the catalogue.
pub struct ActionInfo {
    pub kind: ActionKind,
    /// The first is the one shown.
    pub names: &'static [&'static str],
    pub argument: Option<ArgumentKind>,
    /// For a `transform-` action, the action that gets the command's output as its argument.
    pub output_to: Option<ActionKind>,
    /// Whether it must wait for the search of what was typed.
    pub needs_results: bool,
    pub keys: &'static [&'static str],
    pub help: &'static str,
}

/// `Some` of the value, or `None` without one.
macro_rules! optional {
    () => {
        None
    };
    ($value:expr) => {
        Some($value)
    };
}

/// A row is `Variant "name" | "alias" (ArgumentKind => OutputTo) ["default key"] "Help";`.
macro_rules! catalogue {
    ($(needs_results = $needs_results:literal {
        $($kind:ident $($name:literal)|+ $(($argument:ident $(=> $output_to:ident)?))? [$($key:literal),*] $help:literal;)*
    })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum ActionKind { $($($kind,)*)* }

        pub const ACTIONS: &[ActionInfo] = &[$($(ActionInfo {
            kind: ActionKind::$kind,
            names: &[$($name),+],
            argument: optional!($(ArgumentKind::$argument)?),
            output_to: optional!($($(ActionKind::$output_to)?)?),
            needs_results: $needs_results,
            keys: &[$($key),*],
            help: $help,
        },)*)*];
    };
}

catalogue! {
    needs_results = true {
        Accept "accept" ["enter", "double-click"] "Print the marked lines, or else the current one";
        AcceptNonEmpty "accept-non-empty" [] "Accept, unless there is nothing to print";
        AcceptOrPrintQuery "accept-or-print-query" [] "Accept, or print the query if no line matches it without a typo";
        AcceptUnchanged "accept-unchanged" ["alt-enter"] "Accept without applying the rules";
        Up "up" ["up", "ctrl-k", "scroll-up"] "Move up";
        Down "down" ["down", "ctrl-j", "scroll-down"] "Move down";
        UpMatch "up-match" ["ctrl-p", "alt-up"] "Move up, in raw mode to a match";
        DownMatch "down-match" ["ctrl-n", "alt-down"] "Move down, in raw mode to a match";
        OffsetUp "offset-up" [] "Scroll the list to show a line more at the top";
        OffsetDown "offset-down" [] "Scroll the list to show a line more at the bottom";
        OffsetMiddle "offset-middle" [] "Scroll the current line to the middle";
        ToggleRaw "toggle-raw" [] "List the lines that do not match too, or not";
        EnableRaw "enable-raw" [] "List the lines that do not match too";
        DisableRaw "disable-raw" [] "List only the matches";
        PageUp "page-up" ["page-up"] "Move up a page";
        PageDown "page-down" ["page-down"] "Move down a page";
        HalfPageUp "half-page-up" [] "Move up half a page";
        HalfPageDown "half-page-down" [] "Move down half a page";
        PreviousColumn "prev-column" ["ctrl-left"] "Move a column left, in a list with columns";
        NextColumn "next-column" ["ctrl-right"] "Move a column right, in a list with columns";
        First "first" | "top" [] "Move to the first line";
        Best "best" [] "Move to the best match, which outside raw mode is the first line";
        Last "last" [] "Move to the last line";
        Position "pos" (Number) [] "Move to line N, or to the Nth from the end if negative";
        NextMarked "next-selected" | "down-selected" [] "Move down to a marked line";
        PreviousMarked "prev-selected" | "up-selected" [] "Move up to a marked line";
        ToggleDown "toggle-down" ["tab", "shift-scroll-down"] "Mark or unmark, and move down (with -m)";
        ToggleUp "toggle-up" ["shift-tab", "shift-scroll-up"] "Mark or unmark, and move up (with -m)";
        ToggleIn "toggle-in" [] "Mark or unmark, and move towards the best line";
        ToggleOut "toggle-out" [] "Mark or unmark, and move away from the best line";
        Toggle "toggle" ["right-click", "shift-left-click", "shift-right-click"] "Mark or unmark the current line";
        Mark "select" [] "Mark the current line";
        Unmark "deselect" [] "Unmark the current line";
        MarkAll "select-all" [] "Mark every match";
        UnmarkAll "deselect-all" [] "Unmark every match";
        ToggleAll "toggle-all" [] "Mark or unmark every match";
        ReviewMarks "toggle-marked-only" ["alt-v"] "Show only the marked lines, or all again";
        Exclude "exclude" [] "Take the current line off the list";
        ExcludeMarked "exclude-multi" [] "Take the marked lines, or else the current one, off the list";
        ChangeHeaderLines "change-header-lines" (Number) [] "Make the first N lines of the input the header";
        MoreAmbiguity "raise-ambiguity" ["alt-=", "alt-+", "f3"] "Allow one more typo";
        LessAmbiguity "lower-ambiguity" ["alt--", "f2"] "Allow one typo fewer";
        ToggleBrowse "toggle-browse" ["ctrl-s"] "Browse the sorted list, or search again";
        Complete "complete-query" ["ctrl-x"] "Complete a prefix, or make a loose pattern of the current line";
        ReplaceQuery "replace-query" [] "Make the current line the query";
        Edit "edit" [] "Open the current file in $EDITOR, at its line";
        Forget "forget" ["alt-x"] "Forget that the current line was picked (with --remember)";
        Wait "wait" [] "Wait for the search, and at the start or after a reload for the input";
        Jump "jump" [] "Label the lines in view, and move to the one whose label is typed";
        JumpAccept "jump-accept" [] "Jump, and accept the line";
        TrackCurrent "track-current" | "track" [] "Keep the cursor on this line as results change, until it is moved";
        UntrackCurrent "untrack-current" [] "Stop keeping the cursor on this line";
        ToggleTrackCurrent "toggle-track-current" [] "Keep the cursor on this line, or stop that";
    }
    needs_results = false {
        Abort "abort" ["esc", "ctrl-c", "ctrl-g", "ctrl-q"] "Leave without printing";
        Cancel "cancel" [] "Clear the query, or leave if it is empty";
        Close "close" [] "Hide the preview, or leave if it is hidden";
        OfferPaths "offer-paths" [] "Go back to plain paths, from what a shell key offers for a command";
        Help "toggle-help" ["f1"] "Show the keys";
        AutoAmbiguity "auto-ambiguity" ["alt-0", "f4"] "Let typick choose how many typos to allow";
        ChangeAmbiguity "change-ambiguity" (Ambiguity) [] "Allow N typos, or auto";
        NextMode "next-mode" ["ctrl-t"] "Go on to the next match mode";
        ChangeMode "change-mode" (Mode) [] "Go to a match mode";
        ToggleSort "toggle-sort" [] "List by rank or in input order";
        ToggleTrack "toggle-track" [] "Keep the cursor on its line as results change, or not";
        ToggleRules "toggle-rules" ["alt-w"] "Switch the rules off or on";
        ToggleIgnored "toggle-ignored" ["alt-i"] "In a walk, show or hide ignored files";
        TogglePreview "toggle-preview" ["ctrl-o"] "Show or hide the preview";
        ShowPreview "show-preview" [] "Show the preview";
        HidePreview "hide-preview" [] "Hide the preview";
        TogglePreviewWrap "toggle-preview-wrap" [] "Wrap the preview's lines, or not";
        TogglePreviewWrapWord "toggle-preview-wrap-word" [] "Wrap the preview's lines between words, or not";
        PreviewUp "preview-up" ["shift-up", "preview-scroll-up"] "Scroll the preview up";
        PreviewDown "preview-down" ["shift-down", "preview-scroll-down"] "Scroll the preview down";
        PreviewPageUp "preview-page-up" [] "Scroll the preview up a page";
        PreviewPageDown "preview-page-down" [] "Scroll the preview down a page";
        PreviewHalfPageUp "preview-half-page-up" [] "Scroll the preview up half a page";
        PreviewHalfPageDown "preview-half-page-down" [] "Scroll the preview down half a page";
        PreviewTop "preview-top" [] "Scroll the preview to its top";
        PreviewBottom "preview-bottom" [] "Scroll the preview to its bottom";
        RefreshPreview "refresh-preview" [] "Run the preview again";
        PreviewOnce "preview" (Command) [] "Show a command's output until the cursor moves";
        ChangePreview "change-preview" (Command) [] "Change the preview's command";
        ChangePreviewLabel "change-preview-label" (Text) [] "Change the preview's label";
        ChangePreviewWindow "change-preview-window" (WindowOptions) [] "Change the preview's window, to each in turn";
        BackwardChar "backward-char" ["left", "ctrl-b"] "Go left";
        ForwardChar "forward-char" ["right", "ctrl-f"] "Go right";
        BackwardWord "backward-word" ["alt-b", "shift-left", "alt-left"] "Go a word left";
        ForwardWord "forward-word" ["alt-f", "shift-right", "alt-right"] "Go a word right";
        BackwardSubword "backward-subword" [] "Go left by a part of a camelCase word";
        ForwardSubword "forward-subword" [] "Go right by a part of a camelCase word";
        BeginningOfLine "beginning-of-line" ["home", "ctrl-a"] "Go to the start of the query";
        EndOfLine "end-of-line" ["end", "ctrl-e"] "Go to the end of the query";
        BackwardDeleteChar "backward-delete-char" ["backspace", "ctrl-h"] "Delete to the left";
        BackwardDeleteCharOrAbort "backward-delete-char/eof" [] "Delete to the left, or leave if the query is empty";
        DeleteChar "delete-char" ["delete"] "Delete to the right";
        DeleteCharOrAbort "delete-char/eof" ["ctrl-d"] "Delete to the right, or leave if the query is empty";
        BackwardKillWord "backward-kill-word" ["alt-backspace"] "Cut the word to the left";
        KillWord "kill-word" ["alt-d"] "Cut the word to the right";
        BackwardKillSubword "backward-kill-subword" [] "Cut a part of a camelCase word to the left";
        KillSubword "kill-subword" [] "Cut a part of a camelCase word to the right";
        UnixWordRubout "unix-word-rubout" | "word-rubout" ["ctrl-w"] "Cut back to a space";
        UnixLineDiscard "unix-line-discard" | "line-discard" ["ctrl-u"] "Cut to the start of the query";
        KillLine "kill-line" [] "Cut to the end of the query";
        Yank "yank" ["ctrl-y"] "Put back what was cut";
        Put "put" (Text) [] "Type the text, or without one the key itself";
        ClearQuery "clear-query" [] "Clear the query";
        ChangeQuery "change-query" (Text) [] "Change the query";
        PreviousHistory "prev-history" | "previous-history" [] "Recall an earlier query (Ctrl-P with --history)";
        NextHistory "next-history" [] "Recall a later query (Ctrl-N with --history)";
        Search "search" (Text) [] "Search for the text until the query changes";
        EnableSearch "enable-search" [] "Let the query filter the list";
        DisableSearch "disable-search" [] "Stop the query from filtering the list";
        ToggleSearch "toggle-search" [] "Enable or disable the search";
        ClearMarks "clear-multi" | "clear-selection" [] "Unmark every line";
        ChangeMulti "change-multi" (Limit) [] "Change how many lines can be marked";
        ChangeNth "change-nth" (Fields) [] "Change the searched fields, to each in turn";
        ChangeWithNth "change-with-nth" (FieldTemplates) [] "Change the shown fields, to each in turn";
        ChangePrompt "change-prompt" (Text) [] "Change the prompt";
        ChangeHeader "change-header" (Text) [] "Change the header";
        ToggleHeader "toggle-header" [] "Show or hide the header";
        ShowHeader "show-header" [] "Show the header";
        HideHeader "hide-header" [] "Hide the header";
        ChangeBorderLabel "change-border-label" (Text) [] "Change the border's label";
        ChangeFooter "change-footer" (Text) [] "Change the footer";
        ChangeGhost "change-ghost" (Text) [] "Change the ghost text";
        ChangePointer "change-pointer" (Text) [] "Change the pointer";
        ChangeListLabel "change-list-label" (Text) [] "Change the list's label";
        ChangeInputLabel "change-input-label" (Text) [] "Change the input's label";
        ChangeHeaderLabel "change-header-label" (Text) [] "Change the header's label";
        ChangeFooterLabel "change-footer-label" (Text) [] "Change the footer's label";
        ToggleWrap "toggle-wrap" [] "Wrap long lines, or not";
        ToggleWrapWord "toggle-wrap-word" ["ctrl-/", "alt-/"] "Wrap long lines between words, or not";
        ToggleHscroll "toggle-hscroll" [] "Scroll long lines sideways to their match, or not";
        ToggleMultiLine "toggle-multi-line" [] "With --read0, show items on several rows or on one";
        ToggleInput "toggle-input" [] "Show or hide the prompt";
        ShowInput "show-input" [] "Show the prompt";
        HideInput "hide-input" [] "Hide the prompt";
        Reload "reload" (Command) [] "Replace the list with a command's output";
        ReloadSync "reload-sync" (Command) [] "Replace the list once the command has ended";
        Execute "execute" (Command) [] "Run a command on the terminal, and come back";
        ExecuteSilent "execute-silent" (Command) [] "Run a command without showing its output";
        ExecuteMulti "execute-multi" (Command) [] "Execute, with the marked lines for every placeholder";
        Become "become" (Command) [] "Replace typick with a command";
        Transform "transform" | "bg-transform" (Command) [] "Do the actions that a command prints";
        TransformQuery "transform-query" | "bg-transform-query" (Command => ChangeQuery) [] "Make a command's output the query";
        TransformSearch "transform-search" | "bg-transform-search" (Command => Search) [] "Search for a command's output";
        TransformNth "transform-nth" | "bg-transform-nth" (Command => ChangeNth) [] "Make a command's output the searched fields";
        TransformWithNth "transform-with-nth" | "bg-transform-with-nth" (Command => ChangeWithNth) [] "Make a command's output the shown fields";
        TransformHeaderLines "transform-header-lines" | "bg-transform-header-lines" (Command => ChangeHeaderLines) [] "Make a command's output the number of header lines";
        TransformPrompt "transform-prompt" | "bg-transform-prompt" (Command => ChangePrompt) [] "Make a command's output the prompt";
        TransformHeader "transform-header" | "bg-transform-header" (Command => ChangeHeader) [] "Make a command's output the header";
        TransformBorderLabel "transform-border-label" | "bg-transform-border-label" (Command => ChangeBorderLabel) [] "Make a command's output the border's label";
        TransformFooter "transform-footer" | "bg-transform-footer" (Command => ChangeFooter) [] "Make a command's output the footer";
        TransformGhost "transform-ghost" | "bg-transform-ghost" (Command => ChangeGhost) [] "Make a command's output the ghost text";
        TransformPointer "transform-pointer" | "bg-transform-pointer" (Command => ChangePointer) [] "Make a command's output the pointer";
        TransformListLabel "transform-list-label" | "bg-transform-list-label" (Command => ChangeListLabel) [] "Make a command's output the list's label";
        TransformInputLabel "transform-input-label" | "bg-transform-input-label" (Command => ChangeInputLabel) [] "Make a command's output the input's label";
        TransformHeaderLabel "transform-header-label" | "bg-transform-header-label" (Command => ChangeHeaderLabel) [] "Make a command's output the header's label";
        TransformFooterLabel "transform-footer-label" | "bg-transform-footer-label" (Command => ChangeFooterLabel) [] "Make a command's output the footer's label";
        TransformPreviewLabel "transform-preview-label" | "bg-transform-preview-label" (Command => ChangePreviewLabel) [] "Make a command's output the preview's label";
        CancelBackground "bg-cancel" [] "End the commands of bg-transform and its kin, and drop their output";
        Print "print" (Text) [] "Print the text before the accepted lines";
        PrintQuery "print-query" [] "Print the query and leave";
        Unbind "unbind" (Keys) [] "Switch off the bindings of keys";
        Rebind "rebind" (Keys) [] "Switch them on again";
        ToggleBind "toggle-bind" (Keys) [] "Switch them off or on";
        Trigger "trigger" (Keys) [] "Do what the keys do";
        Repaint "clear-screen" ["ctrl-l"] "Repaint the screen";
        Bell "bell" [] "Ring the terminal's bell";
        Suspend "suspend" ["ctrl-z"] "Stop until the shell's fg";
        Ignore "ignore" [] "Do nothing";
    }
}

impl ActionKind {
    pub fn info(self) -> &'static ActionInfo {
        &ACTIONS[self as usize]
    }

    /// The action called `name`, and whether it takes an argument.
    pub fn parse(name: &str) -> Result<(Self, bool), String> {
        let name = name.to_ascii_lowercase();
        match ACTIONS.iter().find(|info| info.names.contains(&name.as_str())) {
            Some(info) => Ok((info.kind, info.argument.is_some())),
            None => Err(unknown("action", &name, ACTIONS.iter().flat_map(|info| info.names))),
        }
    }
}
