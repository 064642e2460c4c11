//! Which key of which shell was pressed.

use crate::text::suggest::look_up;

/// The language of a command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Bash,
    Zsh,
    Fish,
    Nushell,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WidgetKind {
    CtrlT,
    CtrlR,
    AltC,
    Completion,
}

#[derive(Clone, Copy, Debug)]
pub struct Widget {
    pub dialect: Dialect,
    pub kind: WidgetKind,
}

impl Dialect {
    pub const ALL: [(&str, Self); 4] =
        [("bash", Self::Bash), ("zsh", Self::Zsh), ("fish", Self::Fish), ("nushell", Self::Nushell)];

    pub fn is_posix(self) -> bool {
        matches!(self, Self::Bash | Self::Zsh)
    }
}

impl WidgetKind {
    pub fn profile(self) -> &'static str {
        match self {
            Self::CtrlT => "ctrl-t",
            Self::CtrlR => "ctrl-r",
            Self::AltC => "alt-c",
            Self::Completion => "completion",
        }
    }
}

impl Widget {
    /// Reads `SHELL:KEY`, such as `zsh:ctrl-t`.
    pub fn parse(text: &str) -> Result<Self, String> {
        use WidgetKind::*;
        let (shell, key) = text.split_once(':').ok_or("it takes a shell and a key, such as zsh:ctrl-t")?;
        let kinds = [CtrlT, CtrlR, AltC, Completion].map(|kind| (kind.profile(), kind));
        Ok(Self { dialect: look_up("shell", shell, &Dialect::ALL)?, kind: look_up("key", key, &kinds)? })
    }
}
