//! Parsers for the plain values that both flags and actions take.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::search::{Keyboard, Mode, Scheme, Tiebreak};
use crate::store::Order;
use crate::text::suggest::unknown;

/// Gives an enum of the engine the names and help that the command line knows it by.
macro_rules! value_enum {
    ($type:ty { $($variant:ident: $help:literal,)* }) => {
        impl ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),*]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(match self {
                    $(Self::$variant => PossibleValue::new(stringify!($variant).to_lowercase()).help($help),)*
                })
            }
        }
    };
}

value_enum!(Mode {
    Fuzzy: "Terms whose letters occur in order, or nearly",
    Substring: "The query, anywhere in the line",
    Whole: "The query, as the whole line",
    Wildcard: "The whole line; a space stands for any text",
    Prefix: "The start of the line, listed in sorted order",
    Loose: "Spacing is ignored outside quotes; `...` ends a start",
    Regex: "A regular expression",
});

value_enum!(Keyboard {
    Qwerty: "As in the United States",
    Qwertz: "As in Germany",
    Azerty: "As in France",
    Dvorak: "Dvorak's simplified keyboard",
    Colemak: "Colemak",
    None: "No keys are neighbours",
});

value_enum!(Scheme {
    Default: "Matches in a file's name count most",
    Path: "The same as default",
    History: "Lines that start with the query come first, in input order",
});

value_enum!(Tiebreak {
    Length: "The shorter line",
    Chunk: "The shorter run of non-blank text around the match",
    Pathname: "A match in the file name",
    Begin: "The match nearer the start",
    End: "The match nearer the end",
    Index: "Input order",
});

value_enum!(Order {
    Folded: "As in a dictionary: case and accents are ignored",
    Bytes: "By byte value",
    Numeric: "By value; lines that are no numbers come last",
});

/// The variant called `name`, in any case.
pub fn choose<T: ValueEnum>(name: &str) -> Result<T, String> {
    let valid = || T::value_variants().iter().filter_map(T::to_possible_value).map(|value| value.get_name().to_owned());
    T::from_str(name, true).map_err(|_| unknown("value", name, valid()))
}

pub fn number<T: std::str::FromStr>(text: &str) -> Result<T, String> {
    text.parse().map_err(|_| format!("'{text}' is not a whole number in range"))
}
