//! The plain edit-distance table: the automaton's twin, which also knows where the edits are.

use super::Pattern;

/// A letter of the text that a match accounts for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MatchedLetter {
    pub at: usize,
    /// Whether the pattern has something else here.
    pub typo: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Same,
    Wrong,
    Swap,
    /// A letter of the pattern that the text lacks.
    Extra,
    /// A letter of the text that the pattern lacks.
    Missing,
    Wildcard,
}

/// A larger table is not worth its time.
const MAX_CELLS: usize = 1 << 22;

/// The edit distance between `pattern` and all of `text`, and the letters that it involves. None if both are too long.
pub fn align(pattern: &Pattern, text: &[char]) -> Option<(usize, Vec<MatchedLetter>)> {
    let letters = &pattern.letters;
    if letters.len() * text.len() > MAX_CELLS {
        return None;
    }
    let width = text.len() + 1;
    let mut cells = vec![(0_u32, Move::Same); (letters.len() + 1) * width];
    for row in 0..=letters.len() {
        let wild = pattern.wildcards.contains(&row);
        for column in usize::from(row == 0)..width {
            let from = |rows: usize, columns: usize| cells[(row - rows) * width + column - columns].0;
            let mut best = (u32::MAX, Move::Same);
            let mut consider = |cost: u32, step: Move| best = if cost < best.0 { (cost, step) } else { best };
            if column > 0 && wild {
                consider(from(0, 1), Move::Wildcard);
            }
            if row > 0 && column > 0 {
                let same = letters[row - 1] == text[column - 1];
                consider(from(1, 1) + u32::from(!same), if same { Move::Same } else { Move::Wrong });
            }
            if pattern.swaps
                && row > 1
                && column > 1
                && [letters[row - 1], letters[row - 2]] == text[column - 2..column]
            {
                consider(from(2, 2) + 1, Move::Swap);
            }
            if column > 0 {
                consider(from(0, 1) + 1, Move::Missing);
            }
            if row > 0 {
                consider(from(1, 0) + 1, Move::Extra);
            }
            cells[row * width + column] = best;
        }
    }

    let mut row = letters.len();
    let mut column = text.len();
    let mut marks = Vec::new();
    let distance = cells[row * width + column].0 as usize;
    while column > 0 {
        let (rows, columns, typo) = match cells[row * width + column].1 {
            Move::Same => (1, 1, Some(false)),
            Move::Wrong => (1, 1, Some(true)),
            Move::Swap => (2, 2, Some(true)),
            Move::Extra => (1, 0, None),
            Move::Missing => (0, 1, Some(true)),
            Move::Wildcard => (0, 1, None),
        };
        if let Some(typo) = typo {
            marks.extend((column - columns..column).rev().map(|at| MatchedLetter { at, typo }));
        }
        (row, column) = (row - rows, column - columns);
    }
    marks.reverse();
    Some((distance, marks))
}
