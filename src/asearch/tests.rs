use proptest::prelude::*;

use super::*;
use crate::simd::{InstructionSet, Kernel, Vector};
use crate::testing::{mutated, seeded};

/// A pattern, and a text that is a few edits from it, so that distances are small enough to matter.
fn near_pair(letters: &'static str, max_len: usize) -> impl Strategy<Value = (Vec<char>, Vec<char>)> {
    let letter = prop::sample::select(letters.chars().collect::<Vec<_>>());
    prop::collection::vec(letter, 0..max_len)
        .prop_flat_map(move |pattern| (Just(pattern.clone()), mutated(pattern, letters, 5)))
}

struct ScanNear<'a> {
    needle: &'a [NeedleByte],
    text: &'a [u8],
    edits: usize,
    swaps: bool,
}

impl Kernel for ScanNear<'_> {
    type Output = Vec<Vec<usize>>;

    fn run<V: Vector>(self, vector: V) -> Vec<Vec<usize>> {
        let mut slot = [[b'a'; _]; _];
        slot.as_flattened_mut()[..self.text.len()].copy_from_slice(self.text);
        let batch = Batch::<V, MAX_WORDS> { vector, slots: &[Slot(slot); 3], lens: &[self.text.len() as u8; SLOTS] };
        let planes = |sets: usize| vec![[0; SLOTS]; sets * MAX_WORDS];
        let mut measured = planes(1);
        let mut classes = planes(3);
        let mut letters = planes(self.needle.len());
        batch.measure(&mut measured);
        batch.find_between(&Batch::<V, MAX_WORDS>::CLASSES, &mut classes);
        batch.find(self.needle, &mut letters);
        let scan = LaneScan::<V, MAX_WORDS>::new(vector, 0, &measured, &letters);
        let WordEdges { separators, breaks } = scan.words(&classes);
        let ends = scan.near(NearSearch { edits: self.edits, swaps: self.swaps, starts: breaks, free: separators });
        let positions = |&ends| {
            let mut stored = planes(1);
            let mut positions = Vec::new();
            scan.store(ends, &mut stored);
            push_positions(&stored, 2, &mut positions);
            positions
        };
        ends[..=self.edits].iter().map(positions).collect()
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_automaton_agrees_with_the_table(
        (letters, text) in prop_oneof![near_pair("ab é", 10), near_pair("abcd漢👌 ", 200)],
        shape in 0..3, swaps: bool, edits in 0..7_usize,
    ) {
        let pattern = match shape {
            0 => Pattern::plain(letters, swaps),
            1 => Pattern::plain(letters, swaps).unanchored(),
            _ => Pattern::with_wildcards(letters, swaps),
        };
        let expected = Some(align(&pattern, &text).unwrap().0).filter(|&distance| distance <= edits);
        prop_assert_eq!(Automaton::new(&pattern, edits).distance(text, &mut AutomatonState::default()), expected);
    }

    #[test]
    fn every_scan_agrees_with_the_automaton(
        (letters, text) in near_pair("abC1_/", 12), lead in "[abC1_/]{0,235}",
        swaps: bool, edits in 0..=MAX_SCAN_EDITS,
    ) {
        use crate::text::{AsciiText, Class, Text};
        let bytes: Vec<u8> = lead.bytes().chain(text.iter().map(|&letter| letter as u8)).collect();
        let text = AsciiText { bytes: &bytes, fold_case: false };
        let automaton = Automaton::new(&Pattern::plain(letters.clone(), swaps), edits);
        let mut run = AutomatonState::default();
        let mut expected = vec![Vec::new(); edits + 1];
        run.reset(&automaton);
        for at in 0..=bytes.len() {
            if text.breaks_at(at) {
                automaton.restart(&mut run.state);
            }
            let fewest = automaton.edits(&run.state).unwrap_or(edits + 1);
            expected[fewest..].iter_mut().for_each(|ends| ends.push(at));
            if at < bytes.len() {
                run.step(&automaton, text.letter(at), text.class(at) == Class::Separator);
            }
        }
        let needle: Vec<NeedleByte> = letters.iter().map(|&letter| NeedleByte::new(letter, Folding::NONE)).collect();
        for (name, set) in InstructionSet::available() {
            prop_assert_eq!(&set.run(ScanNear { needle: &needle, text: &bytes, edits, swaps }), &expected, "{}", name);
        }
    }
}

#[test]
fn the_table_marks_typos_apart_from_matches() {
    let pattern = Pattern::plain("hlelo".chars().collect(), true).unanchored();
    let (distance, marks) = align(&pattern, &"a hello!".chars().collect::<Vec<_>>()).unwrap();
    let marks: Vec<_> = marks.iter().map(|mark| (mark.at, mark.typo)).collect();
    assert_eq!((distance, marks), (1, vec![(2, false), (3, true), (4, true), (5, false), (6, false)]));
}

#[test]
fn a_vast_ambiguity_is_exact_too() {
    assert_eq!(Asearch::whole("a").ambiguity(usize::MAX).distance(&"b".repeat(100)), Some(100));
    assert_eq!(Asearch::whole("a").ambiguity(99).distance(&"b".repeat(100)), None);
}
