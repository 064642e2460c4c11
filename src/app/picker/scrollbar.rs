//! Turns a click on a scrollbar into a scroll offset.

/// The first line to show so that the thumb is centred on `row` of `rows`. None if all `total` lines fit.
pub fn offset_at(row: usize, rows: usize, total: usize) -> Option<usize> {
    let hidden = total.checked_sub(rows).filter(|&hidden| hidden > 0)?;
    let thumb = (rows * rows / total).max(1);
    let travel = rows.checked_sub(thumb).filter(|&travel| travel > 0)?;
    Some((row.saturating_sub(thumb / 2).min(travel) * hidden).div_ceil(travel))
}
