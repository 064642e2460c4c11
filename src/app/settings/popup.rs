//! Where `--popup` opens, and which of a popup's processes this one is.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use super::look::Size;

/// Tells the picker in a floating pane of tmux which pane that is, since its `TMUX_PANE` is the caller's.
pub const PANE_VARIABLE: &str = "TYPICK_PANE";

const HALF: Size = Size::Percent(50.0);
const WHOLE: Size = Size::Percent(100.0);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Multiplexer {
    #[default]
    Tmux,
    Zellij,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PopupPosition {
    Center,
    Top,
    Bottom,
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Popup {
    pub position: PopupPosition,
    pub width: Size,
    pub height: Size,
    /// tmux or Zellij draws the border.
    pub has_native_border: bool,
    /// `--border` asks for one.
    pub has_own_border: bool,
}

impl Popup {
    /// Reads `[POSITION][,SIZE[%]][,SIZE[%]][,border-native]`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let words = text.split([',', ':']).filter(|word| !word.is_empty());
        let (native, words): (Vec<_>, Vec<_>) = words.partition(|&word| word == "border-native");
        let (position, sizes) = match words.split_first() {
            Some((&"center", sizes)) => (PopupPosition::Center, sizes),
            Some((&("top" | "up"), sizes)) => (PopupPosition::Top, sizes),
            Some((&("bottom" | "down"), sizes)) => (PopupPosition::Bottom, sizes),
            Some((&"left", sizes)) => (PopupPosition::Left, sizes),
            Some((&"right", sizes)) => (PopupPosition::Right, sizes),
            _ => (PopupPosition::Center, &words[..]),
        };
        let mistake = || format!("'{text}' is not [center|top|bottom|left|right][,SIZE[%]][,SIZE[%]][,border-native]");
        let sizes: Vec<_> =
            sizes.iter().map(|size| Size::parse(size)).collect::<Result<_, _>>().map_err(|_| mistake())?;
        let size = sizes.first().copied().unwrap_or(HALF);
        let (width, height) = match (&sizes[..], position) {
            ([_, _, _, ..], _) => return Err(mistake()),
            (&[width, height], _) => (width, height),
            (_, PopupPosition::Center) => (size, size),
            (_, PopupPosition::Top | PopupPosition::Bottom) => (WHOLE, size),
            (_, PopupPosition::Left | PopupPosition::Right) => (size, WHOLE),
        };
        Ok(Self { position, width, height, has_native_border: !native.is_empty(), has_own_border: false })
    }
}

/// A process that typick starts inside a popup. Its first argument says so, and names the directory that it
/// shares with the caller. A variable would also reach the commands that it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PopupRole {
    /// Starts the picker as the caller would have, and reports how it ended.
    Host,
    Picker,
}

impl PopupRole {
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Host => "--popup-host=",
            Self::Picker => "--popup-picker=",
        }
    }

    pub fn of(argument: &OsStr) -> Option<(Self, PathBuf)> {
        [Self::Host, Self::Picker].into_iter().find_map(|role| {
            Some((role, OsStr::from_bytes(argument.as_bytes().strip_prefix(role.prefix().as_bytes())?).into()))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_size_goes_by_the_position() {
        let sizes = |text| Popup::parse(text).map(|popup| (popup.width, popup.height));
        let nine = Size::Cells(9);
        assert_eq!(sizes(""), Ok((HALF, HALF)));
        assert_eq!(sizes("9,border-native"), Ok((nine, nine)));
        assert_eq!(sizes("bottom,9"), Ok((WHOLE, nine)));
        assert_eq!(sizes("left"), Ok((HALF, WHOLE)));
        assert_eq!(sizes("top,9,50%"), Ok((nine, HALF)));
        assert!(["middle", "101%", "1,2,3"].into_iter().all(|text| sizes(text).is_err()));
    }
}
