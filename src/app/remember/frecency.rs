//! Weighs picks: each counts 1 when made, and half as much for every half-life since.

use foldhash::{HashMap, HashMapExt};

use super::format::Record;

/// Two weeks: yesterday's pick still counts almost fully, last quarter's hardly at all.
const HALF_LIFE_SECONDS: f64 = 14.0 * 24.0 * 3600.0;

/// A record from the future, left by a wrong clock, counts as one made `now`.
pub(super) fn weight_at(record: &Record, now: u64) -> f64 {
    let age = now.saturating_sub(record.time) as f64;
    record.weight * (-age / HALF_LIFE_SECONDS).exp2()
}

/// One record for each key, dated at its latest pick, in order of first appearance.
pub(super) fn merge<'a>(records: &[Record<'a>]) -> Vec<Record<'a>> {
    let mut merged: Vec<Record> = Vec::with_capacity(records.len());
    let mut places = HashMap::with_capacity(records.len());
    for record in records {
        let place = *places.entry(record.key).or_insert(merged.len());
        match merged.get_mut(place) {
            Some(sum) => {
                let time = sum.time.max(record.time);
                sum.weight = weight_at(sum, time) + weight_at(record, time);
                sum.time = time;
            }
            None => merged.push(*record),
        }
    }
    merged
}

/// Drops the lightest records until the rest fit both limits. Of equals, the earlier one goes.
pub(super) fn keep_best(records: &mut Vec<Record>, now: u64, max_count: usize, max_bytes: usize) {
    // The bits of a float that is not negative sort as the float does.
    records.sort_by_cached_key(|record| weight_at(record, now).to_bits());
    let mut written = Vec::new();
    let fitting = records.iter().rev().take(max_count).take_while(|record| {
        record.write(&mut written);
        written.len() <= max_bytes
    });
    let dropped = records.len() - fitting.count();
    records.drain(..dropped);
    records.sort_by_key(|record| record.time);
}
