//! Keeps the cursor and the marks on their lines when the results, or the whole list, change.
//!
//! Within one list a line is known by its index. In a reloaded list it is known by the fields of `--id-nth`,
//! and has to be looked for among the lines as they arrive.

use super::Picker;
use crate::app::picker::results::{LineId, SearchResults};
use crate::app::settings::bindings::ActionKind;
use crate::search::LineKeys;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tracking {
    Off,
    /// `--track`
    Always,
    /// `track-current`: for as long as the cursor is on this line.
    Line(LineId),
}

/// How marks get from the shown list to the next.
#[derive(Clone, Copy)]
pub enum Carry {
    Nothing,
    /// It is the same walk again.
    ByText,
    ByKey,
    /// It is the same input with another number of header lines than this.
    ByPlace {
        header_lines: usize,
    },
}

/// The cursor's line, on its way into a new list.
pub enum Sought {
    Key {
        key: Vec<u8>,
        old_generation: u64,
    },
    /// Only its position among the results is still unknown.
    Line(LineId),
}

impl Picker<'_> {
    pub(super) fn perform_tracking(&mut self, kind: ActionKind) -> bool {
        use ActionKind::{ToggleTrack, ToggleTrackCurrent, TrackCurrent, UntrackCurrent};
        self.tracking = match (kind, self.tracking) {
            (ToggleTrack, Tracking::Off) => Tracking::Always,
            (ToggleTrack, Tracking::Always) | (UntrackCurrent | ToggleTrackCurrent, Tracking::Line(_)) => Tracking::Off,
            (TrackCurrent | ToggleTrackCurrent, Tracking::Off) | (TrackCurrent, Tracking::Line(_)) => {
                self.list.current_id().map_or(Tracking::Off, Tracking::Line)
            }
            (ToggleTrack | TrackCurrent | UntrackCurrent | ToggleTrackCurrent, unchanged) => unchanged,
            _ => return false,
        };
        true
    }

    pub(super) fn is_tracking(&self) -> bool {
        self.tracking != Tracking::Off
    }

    /// Whether keys are ignored until a reloaded list has the tracked line.
    pub fn seeks_tracked_line(&self) -> bool {
        matches!(self.sought, Some(Sought::Key { .. }))
    }

    /// Ends `track-current` once the cursor has left its line.
    pub(super) fn check_tracked_line(&mut self) {
        if matches!(self.tracking, Tracking::Line(line) if self.sought.is_none() && self.list.current_id() != Some(line))
        {
            self.tracking = Tracking::Off;
        }
    }

    /// What `--id-nth` knows the current line by.
    pub(super) fn current_key(&self) -> Option<Vec<u8>> {
        let index = self.list.current().filter(|_| !self.settings.id_nth.is_empty())?;
        Some(self.id_keys().of(&self.list.results.lines.to_vec(index)).to_vec())
    }

    fn id_keys(&self) -> LineKeys {
        LineKeys::new(&self.settings.fields, &self.settings.id_nth)
    }

    /// Called when a command is about to replace the list.
    pub(super) fn seek_after_reload(&mut self) {
        if self.is_tracking() && !self.seeks_tracked_line() {
            let old_generation = self.list.results.generation;
            self.sought = self.current_key().map(|key| Sought::Key { key, old_generation });
        }
    }

    /// Finds the marked lines and the cursor's in `results`, which are about to be shown.
    pub(super) fn carry_into(&mut self, results: &SearchResults) {
        let line = |index| results.id_of(index);
        self.sought.take_if(|sought| matches!(sought, Sought::Line(_)));
        let mut known = self.list.results.lines.len();
        if results.generation != self.list.results.generation {
            known = 0;
            self.list.show_all();
            match self.carry.take().unwrap_or(Carry::Nothing) {
                Carry::Nothing => self.marks.forget(),
                Carry::ByText => self.marks.carry(&self.list.results.lines, LineKeys::default()),
                Carry::ByKey => self.marks.carry(&self.list.results.lines, self.id_keys()),
                Carry::ByPlace { header_lines } => {
                    let shift = header_lines as i64 - self.loaded.header.len() as i64;
                    let shifted = |index| u32::try_from(i64::from(index) + shift).ok();
                    self.marks.renumber(shifted);
                    self.sought = self.list.current().map(|index| Sought::Line(line(shifted(index).unwrap_or(0))));
                }
            }
        } else if results.lines.dropped() != self.list.results.lines.dropped() {
            // `--tail` has dropped lines, and the rest have moved up.
            let moved = |index| results.lines.index_of(self.list.results.lines.number_of(index));
            known = known.checked_sub(1).and_then(|last| moved(last as u32)).map_or(0, |last| last as usize + 1);
            self.marks.renumber(moved);
            if self.list.is_marked_only() {
                self.list.show_only(self.marks.in_order());
            }
        }
        self.marks.restore(&results.lines, known);
        if let Some(Sought::Key { key, old_generation }) = &self.sought
            && *old_generation != results.generation
        {
            let mut keys = self.id_keys();
            let mut found = None;
            results.lines.visit(known as u32..results.lines.len() as u32, |index, text| {
                found = found.or_else(|| (keys.of(text) == key).then_some(index));
            });
            if found.is_some() || self.loaded.done {
                self.sought = found.map(|index| Sought::Line(line(index)));
            }
        }
        if let (Some(Sought::Line(found)), Tracking::Line(tracked)) = (&self.sought, &mut self.tracking) {
            *tracked = *found;
        }
    }
}
