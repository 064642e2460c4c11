//! Parsers for the plain values that both flags and actions take.

use clap::ValueEnum;

use crate::text::suggest::unknown;

pub fn choose<T: ValueEnum>(name: &str) -> Result<T, String> {
    let valid = || T::value_variants().iter().filter_map(T::to_possible_value).map(|value| value.get_name().to_owned());
    T::from_str(name, true).map_err(|_| unknown("value", name, valid()))
}

pub fn number<T: std::str::FromStr>(text: &str) -> Result<T, String> {
    text.parse().map_err(|_| format!("'{text}' is not a whole number in range"))
}
