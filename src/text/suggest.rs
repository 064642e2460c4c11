//! Names the nearest valid name when one is mistyped.

/// `unknown KIND 'name'; did you mean 'nearest'?`
pub fn unknown(kind: &str, name: &str, valid: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    // Comparing takes the square of the length, and no valid name is near a long one.
    let typed: String = name.chars().take(64).collect();
    let distance = |other: &str| (strsim::osa_distance(&typed, other), !other.starts_with(&typed));
    match valid.into_iter().min_by_key(|other| distance(other.as_ref())) {
        Some(nearest) => format!("unknown {kind} '{name}'; did you mean '{}'?", nearest.as_ref()),
        None => format!("unknown {kind} '{name}'"),
    }
}

/// The value that `name` has in `table`.
pub fn look_up<T: Copy>(kind: &str, name: &str, table: &[(&str, T)]) -> Result<T, String> {
    let found = table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|&(_, value)| value).ok_or_else(|| unknown(kind, name, table.iter().map(|(known, _)| known)))
}
