//! Settles most lines in bulk, so that few are judged one by one.
//!
//! A line is settled if it cannot match, or if it surely does but cannot cost little enough to be
//! among the best: then it is only counted.

use super::{Clause, Kind, Term};
use crate::asearch::{Finds, Key, Plane, Quad, SLOTS, Set, Stack, Tolerance, Tray, Words};
use crate::search::price::{Cost, Places, floors};
use crate::store::Line;
use crate::vector::Vector;

/// The widths of the trays, in words of 64 bytes. A line goes to the narrowest that holds it.
const WIDTHS: [usize; 4] = [1, 2, 4, 4];

/// One bit for each slot of a tray.
#[derive(Clone, Copy, Default)]
pub struct Sifted {
    /// Settled as matches.
    pub counted: u32,
    /// Settled, and candidates.
    pub candidates: u32,
    pub unsettled: u32,
}

/// Lines that wait to be sifted.
struct Rack {
    slots: Box<[[u8; 256]; SLOTS]>,
    lens: [u8; SLOTS],
    /// Each line's number in its block.
    numbers: [u16; SLOTS],
    count: usize,
}

pub struct Sieve<'a> {
    racks: [Rack; 3],
    mesh: Mesh<'a>,
}

struct Mesh<'a> {
    clauses: &'a [Clause],
    places: &'a Places,
    measured: [Plane; 4],
    classes: [Plane; 3 * 4],
    /// Of `/` and `.`.
    marks: [Plane; 2 * 4],
    letters: Vec<Plane>,
}

/// What is known of a term or a clause in each slot.
#[derive(Clone, Copy, Default)]
struct Findings {
    sure: u32,
    possible: u32,
    candidates: u32,
}

/// For each slot, a cost that its price cannot be below.
struct Floors {
    costs: [Cost; SLOTS],
    /// Any cost above this is as bad as another.
    budget: Cost,
}

impl Floors {
    #[inline(always)]
    fn lower(&mut self, slots: u32, cost: Cost) {
        for (slot, floor) in self.costs.iter_mut().enumerate() {
            *floor = (*floor).min(if slots & 1 << slot != 0 { cost } else { Cost::MAX });
        }
    }
}

impl<'a> Sieve<'a> {
    /// Lines must be shorter.
    pub const WIDTH: usize = 256;

    pub fn new(clauses: &'a [Clause], places: &'a Places) -> Self {
        let longest = clauses.iter().flatten().map(|term| term.needle.len().min(Self::WIDTH + 8)).max().unwrap_or(0);
        let rack = |_| Rack { slots: Box::new([[0; 256]; SLOTS]), lens: [0; SLOTS], numbers: [0; SLOTS], count: 0 };
        let (measured, classes, marks) = ([[0; SLOTS]; _], [[0; SLOTS]; _], [[0; SLOTS]; _]);
        let mesh = Mesh { clauses, places, measured, classes, marks, letters: vec![[0; SLOTS]; 4 * longest] };
        Self { racks: std::array::from_fn(rack), mesh }
    }

    /// Takes an ASCII line that is padded to [`Self::WIDTH`]. Returns its rack if that is now full.
    #[inline(always)]
    pub fn add(&mut self, line: Line, number: usize) -> Option<usize> {
        let which = (line.len / 64).min(2);
        let rack = &mut self.racks[which];
        let slot = rack.count % SLOTS;
        rack.slots[slot][..128].copy_from_slice(&line.padded[..128]);
        if line.len >= 128 {
            rack.slots[slot][128..].copy_from_slice(&line.padded[128..256]);
        }
        (rack.lens[slot], rack.numbers[slot], rack.count) = (line.len as u8, number as u16, slot + 1);
        (rack.count == SLOTS).then_some(which)
    }

    pub const RACKS: std::ops::Range<usize> = 0..3;

    /// Empties a rack. Matches that may cost `budget` or less stay unsettled; with none, no match does.
    #[inline(always)]
    pub fn sift<V: Vector>(&mut self, vector: V, which: usize, budget: Option<Cost>) -> (Sifted, &[u16; SLOTS]) {
        let (rack, mesh) = (&mut self.racks[which], &mut self.mesh);
        let (slots, lens) = (&rack.slots[..std::mem::take(&mut rack.count)], &rack.lens);
        let sifted = match WIDTHS[which] {
            _ if slots.is_empty() => Sifted::default(),
            1 => vector.apart(#[inline(always)] || mesh.sift(vector, Tray::<1> { slots, lens }, budget)),
            2 => vector.apart(#[inline(always)] || mesh.sift(vector, Tray::<2> { slots, lens }, budget)),
            _ => vector.apart(#[inline(always)] || mesh.sift(vector, Tray::<4> { slots, lens }, budget)),
        };
        (sifted, &rack.numbers)
    }
}

impl Mesh<'_> {
    #[inline(always)]
    fn sift<V: Vector, const N: usize>(&mut self, vector: V, tray: Tray<N>, budget: Option<Cost>) -> Sifted {
        // With no limit to the budget every match is priced, and floors would tell nothing.
        let limit = budget.filter(|&budget| budget < Cost::MAX);
        tray.measure(&mut self.measured);
        if limit.is_some() || self.clauses.iter().flatten().any(|term| term.reach != Default::default()) {
            tray.classify(vector, &mut self.classes);
        }
        if limit.is_some() {
            tray.find(vector, &[Key::exact(b'/'), Key::exact(b'.')], &mut self.marks);
        }

        let filled = u32::MAX >> (SLOTS - tray.slots.len());
        let (mut all, mut total) = (Findings { sure: filled, possible: filled, candidates: filled }, [0; SLOTS]);
        for clause in self.clauses {
            let mut floors = limit.map(|budget| Floors { costs: [budget + 1; SLOTS], budget });
            let mut any = Findings::default();
            for term in clause {
                let found = self.test(vector, tray, term, floors.as_mut().filter(|_| !term.negated));
                let found = if term.negated { Findings { sure: !found.possible, possible: !found.sure, candidates: !found.sure } } else { found };
                if let Some(floors) = floors.as_mut().filter(|_| term.negated) {
                    floors.lower(found.possible, 0);
                }
                any = Findings { sure: any.sure | found.sure, possible: any.possible | found.possible, candidates: any.candidates | found.candidates };
            }
            all = Findings { sure: all.sure & any.sure, possible: all.possible & any.possible, candidates: all.candidates & any.candidates };
            if all.candidates == 0 {
                return Sifted::default();
            }
            if let Some(floors) = floors {
                total.iter_mut().zip(floors.costs).for_each(|(total, floor)| *total += floor);
            }
        }
        let mut affordable = 0;
        for (slot, &floor) in total.iter().enumerate() {
            affordable |= if Some(floor) <= budget { 1 << slot } else { 0 };
        }
        let unsettled = all.possible & (!all.sure | affordable);
        Sifted { counted: all.sure & !unsettled, candidates: all.candidates & !unsettled, unsettled }
    }

    /// Finds `term`, negated or not.
    #[inline(always)]
    fn test<V: Vector, const N: usize>(&mut self, vector: V, tray: Tray<N>, term: &Term, mut floors: Option<&mut Floors>) -> Findings {
        let (reach, mut found) = (term.reach, Findings::default());
        let Some(letters) = self.letters.get_mut(..N * term.needle.len()) else { return found };
        tray.find(vector, &term.needle.keys, letters);
        let mut tiers = Tiers::default();
        for number in 0..tray.quads() {
            let quad = Quad::<V, N>::new(vector, number, &self.measured, &self.letters[..N * term.needle.len()]);
            let (in_order, literal) = quad.in_order(quad.gaps());
            let in_order = if term.kind == Kind::Fuzzy { in_order } else { literal };
            let (mut near, mut spare) = (literal.none(), literal.none());
            if reach != Default::default() {
                let Words { separators: free, breaks } = quad.words(&self.classes);
                for (edits, edges) in [(reach.anywhere, quad.gaps()), (reach.whole_word, breaks)] {
                    let Some(edits) = edits else { continue };
                    let ends = quad.near(Tolerance { edits, swaps: term.swaps, starts: edges, free })[edits];
                    (near, found.candidates) = (near | ends & edges, found.candidates | quad.slots(ends));
                }
                spare = if reach.spare_letter { quad.in_order_but_one() } else { spare };
            }
            let matches = quad.slots(in_order | near | spare);
            found.possible |= matches;
            if let Some(floors) = floors.as_ref().filter(|_| matches != 0) {
                tiers.unpriced |= quad.slots(near | spare);
                self.grade(&quad, term, (in_order, literal), floors.budget, &mut tiers);
            }
        }
        if let Some(floors) = &mut floors {
            tiers.lower(floors, term, self.places);
        }
        // The other kinds ask more of a literal than is looked at here.
        let sure = if matches!(term.kind, Kind::Fuzzy | Kind::Exact) { found.possible } else { 0 };
        Findings { sure, candidates: found.candidates | found.possible, ..found }
    }

    /// Sorts the matches of four lines into the tiers that `budget` can afford.
    #[inline(always)]
    fn grade<V: Vector, const N: usize>(&self, quad: &Quad<V, N>, term: &Term, (in_order, literal): (Stack<V::Lanes, N>, Stack<V::Lanes, N>), budget: Cost, tiers: &mut Tiers) {
        let (gaps, breaks) = (quad.gaps(), quad.words(&self.classes).breaks);
        let (after_slashes, end) = (quad.set(&self.marks, 0).next(), gaps.without(quad.bytes));
        // The place after the last slash counts too, which can only lower a floor.
        let name_start = after_slashes.without(end).backwards();
        let in_name = gaps.without(name_start) | after_slashes | quad.first;
        let ends = [end | quad.set(&self.marks, 1), breaks, gaps];
        let costs = Tiers::costs(term, self.places);
        for (way, starts) in [Some(after_slashes | quad.first), Some(breaks), Some(gaps), None].into_iter().enumerate() {
            let matches = match starts {
                _ if costs.ways[way] > budget => continue,
                Some(starts) if literal.any() => quad.in_order(starts).1,
                None if term.kind == Kind::Fuzzy && term.needle.len() > 1 => quad.abbreviated(breaks),
                _ => continue,
            };
            for (edge, &ends) in ends.iter().enumerate() {
                if costs.ways[way] + costs.ends[edge] <= budget {
                    let [inside, anywhere] = &mut tiers.placed[way][edge];
                    (*inside, *anywhere) = (*inside | quad.slots(matches & ends & in_name), *anywhere | quad.slots(matches & ends));
                }
            }
        }
        if costs.scattered[0] <= budget {
            // A literal is never priced as scattered.
            let scattered = quad.slots(in_order) & !quad.slots(literal);
            tiers.scattered[0] |= scattered & quad.slots(quad.by_words(breaks));
            tiers.scattered[1] |= scattered;
        }
    }
}

/// The slots whose match is at least so good, for each of a few grades of match.
#[derive(Default)]
struct Tiers {
    /// By its way (a literal from a slash, a word or anywhere, or an abbreviation), by its end (at
    /// an extension, a word or anywhere), and by its region (the file name or anywhere).
    placed: [[[u32; 2]; 3]; 4],
    /// Following the words, or in any way.
    scattered: [u32; 2],
    /// With typos.
    unpriced: u32,
}

/// The least that each grade costs.
struct TierCosts {
    ways: [Cost; 4],
    ends: [Cost; 3],
    regions: [Cost; 2],
    scattered: [Cost; 2],
}

impl Tiers {
    #[inline(always)]
    fn costs(term: &Term, places: &Places) -> TierCosts {
        let ([slash, word, anywhere], ends) = places.least_costs();
        let regions = [0, if term.last { places.outside_name } else { 0 }];
        TierCosts { ways: [slash, word, anywhere, floors::ABBREVIATION], ends, regions, scattered: floors::SCATTERED }
    }

    #[inline(always)]
    fn lower(&self, floors: &mut Floors, term: &Term, places: &Places) {
        let costs = Self::costs(term, places);
        for (by_end, way) in self.placed.iter().zip(costs.ways) {
            for (by_region, end) in by_end.iter().zip(costs.ends) {
                for (&slots, region) in by_region.iter().zip(costs.regions).filter(|&(&slots, _)| slots != 0) {
                    floors.lower(slots, way + end + region);
                }
            }
        }
        for (slots, cost) in [(self.scattered[0], costs.scattered[0]), (self.scattered[1], costs.scattered[1]), (self.unpriced, 0)] {
            floors.lower(slots, cost);
        }
    }
}
