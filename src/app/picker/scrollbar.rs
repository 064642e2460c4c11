//! Where a scrollbar's thumb is for a scroll offset, and the reverse for a click.

use std::ops::Range;

/// The thumb's part of `rows`, for `total` lines of about `height` rows each. Empty if all fit.
pub fn thumb(rows: usize, offset: usize, total: usize, height: usize) -> Range<usize> {
    let Some(hidden) = (total * height).checked_sub(rows).filter(|&hidden| hidden > 0 && rows > 0) else { return 0..0 };
    let length = (rows * rows / (total * height)).max(1);
    let start = ((rows * height - length) * offset / hidden).min(rows - length);
    start..start + length
}

/// The first line to show so that the thumb is centred on `row`. None if all lines fit.
pub fn offset_at(row: usize, rows: usize, total: usize, height: usize) -> Option<usize> {
    let length = Some(thumb(rows, 0, total, height).len()).filter(|&length| 0 < length && length < rows)?;
    let start = row.saturating_sub(length / 2).min(rows - length);
    Some((start * (total * height - rows)).div_ceil(rows * height - length))
}
