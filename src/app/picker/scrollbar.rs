//! Where a scrollbar's thumb is for a scroll offset, and the reverse for a click.

use std::ops::Range;

/// The thumb's part of `rows`, for `total` lines of about `height` rows each. Empty if all fit.
pub fn thumb(rows: usize, offset: usize, total: usize, height: usize) -> Range<usize> {
    let Some(hidden) = (total * height).checked_sub(rows).filter(|&hidden| hidden > 0 && rows > 0) else { return 0..0 };
    let length = (rows * rows / (total * height)).max(1);
    let start = ((rows * height - length) * offset / hidden).min(rows - length);
    start..start + length
}

/// The first line to show so that the thumb is centred on `row` of `rows`. None if all `total` lines fit.
pub fn offset_at(row: usize, rows: usize, total: usize) -> Option<usize> {
    let hidden = total.checked_sub(rows).filter(|&hidden| hidden > 0)?;
    let thumb = thumb(rows, 0, total, 1).len();
    let travel = rows.checked_sub(thumb).filter(|&travel| travel > 0)?;
    Some((row.saturating_sub(thumb / 2).min(travel) * hidden).div_ceil(travel))
}
