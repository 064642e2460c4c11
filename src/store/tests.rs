//! Whatever way a line is written and read, it comes back.

use proptest::prelude::*;

use super::*;
use crate::simd::InstructionSet;
use crate::testing::seeded;
use crate::text::mask::line_mask;

/// Lines that share prefixes of every length, some longer than a depth or an edge can say.
fn lines() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let step = (0..600_usize, prop_oneof![9 => 0..70_usize, 1 => 250..260_usize], any::<u8>());
    prop::collection::vec(step, 0..120).prop_map(|steps| {
        let mut line = Vec::new();
        let grow = |(keep, add, seed): (usize, usize, u8)| {
            line.truncate(keep);
            line.extend((0..add).map(|at| seed.wrapping_add(at as u8)));
            line.clone()
        };
        steps.into_iter().map(grow).collect()
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_instruction_set_writes_and_gathers_alike(lines in lines(), most in 1..300_usize, mask in prop::sample::select(&[0x7f, 0xff][..])) {
        let lines: Vec<Vec<u8>> = lines.iter().map(|line| line.iter().take(most).map(|byte| byte & mask).collect()).collect();
        let mut text = Vec::new();
        let mut spans = vec![LineSpan::default()];
        for line in &lines {
            spans.push(LineSpan { start: text.len() as u32, len: line.len() as u32 });
            text.extend(line);
        }
        text.extend([0; STRIDE]);
        let backwards: Vec<u32> = (0..lines.len() as u32).rev().collect();
        for (name, set) in InstructionSet::available() {
            let mut store = Store { open: BlockWriter::using(set), ..Store::default() };
            let mut gathered = Vec::new();
            store.extend(&text, &spans);
            let masks: Vec<u32> = store.open.block.summaries().map(|(mask, _)| mask).collect();
            prop_assert_eq!(masks, Vec::from_iter(lines.iter().map(|line| line_mask(line))), "{}", name);
            prop_assert!(Gatherer::new(set).gather(&store.snapshot(), &backwards, usize::MAX, &mut gathered, |_, line, out| out.extend(line)));
            prop_assert!(gathered.iter().eq(lines.iter().rev().flatten()), "{}", name);
        }
    }

    #[test]
    fn the_tail_is_the_last_lines_in_little_more_room(lines in lines(), block in 1..9_usize, count in 1..20_usize) {
        let mut store = Store::default();
        for lines in lines.chunks(block) {
            lines.iter().for_each(|line| store.push(line));
            store.seal();
            store.drop_all_but(count);
            prop_assert!(store.len() < count + block);
        }
        let tail = store.snapshot().tail(count);
        let seen = (0..tail.len() as u32).map(|index| (tail.number_of(index), tail.to_vec(index)));
        prop_assert!(seen.eq(lines.iter().cloned().enumerate().skip(lines.len().saturating_sub(count))));
    }

    #[test]
    fn every_line_comes_back(lines in lines(), copies in 1..50_usize) {
        let lines: Vec<_> = lines.iter().cycle().take(lines.len() * copies).collect();
        let snapshot: Snapshot = lines.iter().collect();
        prop_assert_eq!(snapshot.len(), lines.len());
        let mut seen = Vec::new();
        snapshot.visit(0..lines.len() as u32, |_, line| seen.push(line.to_vec()));
        prop_assert!(seen.iter().eq(lines.iter().copied()));
        let jumping: Vec<u32> = (0..lines.len() as u32).rev().step_by(3).collect();
        let mut gathered = Vec::new();
        prop_assert!(Gatherer::new(InstructionSet::chosen()).gather(&snapshot, &jumping, usize::MAX, &mut gathered, |_, line, out| out.extend(line)));
        prop_assert!(gathered.iter().eq(jumping.iter().flat_map(|&index| lines[index as usize])));
        for (index, line) in lines.iter().enumerate() {
            let (block, start) = snapshot.block(snapshot.block_of(index));
            prop_assert_eq!(block.masks((index - start) / GROUP)[(index - start) % GROUP], line_mask(line));
        }
        for index in (0..lines.len()).rev().step_by(7) {
            prop_assert_eq!(&snapshot.to_vec(index as u32), lines[index]);
        }
    }
}

#[test]
fn a_very_long_line_is_read_in_place() {
    let lines = ["shared".to_owned(), "shared".repeat(20_000), "shared too".to_owned()];
    let snapshot: Snapshot = lines.iter().collect();
    let mut buffer = Vec::new();
    for (index, line) in (0..).zip(&lines) {
        assert_eq!(snapshot.line(index, &mut buffer), line.as_bytes());
    }
    assert!(buffer.len() < lines[1].len());
}

#[test]
fn a_snapshot_keeps_its_lines_while_more_arrive() {
    let mut store = Store::default();
    store.push(b"first");
    let early = store.snapshot();
    (0..10_000).for_each(|number| store.push(number.to_string().as_bytes()));
    assert_eq!((early.len(), early.to_vec(0)), (1, b"first".to_vec()));
    assert_eq!(store.snapshot().to_vec(10_000), b"9999");
}

#[test]
fn shared_prefixes_are_stored_once() {
    let mut store = Store::default();
    let line = |number| format!("usr/share/doc/some-package/examples/chapter-{number:05}.txt");
    (0..10_000).for_each(|number| store.push(line(number).as_bytes()));
    assert!(store.size() < 10_000 * line(0).len() / 3);
}
