//! Binary search for a target or its nearest neighbour in sorted data.
//!
//! The standard library finds any one equal item. `--seek` and browsing need the first or last of several, or the
//! nearest on one side, and search data that is no slice. All six cases come down to one partition point.

use std::cmp::Ordering;
use std::ops::{Bound, Range, RangeBounds};

/// Which item of a sorted list to find, relative to a target.
///
/// Every method returns the index of that item, or `None` if there is none. If the list is not
/// sorted the answer is meaningless, but nothing panics.
///
/// ```
/// use typick::Seek;
///
/// let numbers = [3, 4, 7, 11, 14, 14, 14, 26];
/// assert_eq!(Seek::Eq.find(&numbers, &14), Some(4));
/// assert_eq!(Seek::EqLast.find(&numbers, &14), Some(6));
/// assert_eq!(Seek::Ge.find(&numbers, &20), Some(7));
/// assert_eq!(Seek::Lt.find(&numbers, &3), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Seek {
    /// The first item equal to the target.
    Eq,
    /// The last item equal to the target.
    EqLast,
    /// The first item above the target.
    Gt,
    /// The first item not below the target.
    Ge,
    /// The last item below the target.
    Lt,
    /// The last item not above the target.
    Le,
}

impl Seek {
    /// Searches items that are sorted in their natural order.
    pub fn find<T: Ord>(self, items: &[T], target: &T) -> Option<usize> {
        self.find_by(items, |item| item.cmp(target))
    }

    /// Searches with `compare`, which tells how an item stands to a target of any type.
    ///
    /// ```
    /// use typick::Seek;
    ///
    /// let rooms = [(14, "hall"), (39, "study"), (143, "attic")];
    /// assert_eq!(Seek::Le.find_by(&rooms, |room| room.0.cmp(&50)), Some(1));
    /// ```
    pub fn find_by<T>(self, items: &[T], compare: impl FnMut(&T) -> Ordering) -> Option<usize> {
        self.find_within(items, .., compare)
    }

    /// Searches only the indices in `bounds`, which may reach past the end of `items`.
    /// The answer is an index into the whole of `items`.
    ///
    /// ```
    /// use typick::Seek;
    ///
    /// let numbers = [3, 4, 7, 11, 14, 14, 14, 26];
    /// assert_eq!(Seek::Eq.find_within(&numbers, 5.., |n| n.cmp(&14)), Some(5));
    /// assert_eq!(Seek::EqLast.find_within(&numbers, 0..=5, |n| n.cmp(&14)), Some(5));
    /// ```
    pub fn find_within<T>(
        self,
        items: &[T],
        bounds: impl RangeBounds<usize>,
        mut compare: impl FnMut(&T) -> Ordering,
    ) -> Option<usize> {
        let start = match bounds.start_bound() {
            Bound::Included(&index) => index,
            Bound::Excluded(&index) => index.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match bounds.end_bound() {
            Bound::Included(&index) => index.saturating_add(1),
            Bound::Excluded(&index) => index,
            Bound::Unbounded => items.len(),
        };
        self.find_position(start..end.min(items.len()), |index| compare(&items[index]))
    }

    /// Searches data that is no slice. `compare` is only asked about members of `positions`.
    pub(crate) fn find_position(
        self,
        positions: Range<usize>,
        mut compare: impl FnMut(usize) -> Ordering,
    ) -> Option<usize> {
        let boundary = partition_point(positions.clone(), |position| match self {
            Self::Eq | Self::Ge | Self::Lt => compare(position).is_lt(),
            Self::EqLast | Self::Gt | Self::Le => compare(position).is_le(),
        });
        let found = match self {
            Self::Eq | Self::Gt | Self::Ge => boundary,
            Self::EqLast | Self::Lt | Self::Le => boundary.checked_sub(1)?,
        };
        let must_be_equal = matches!(self, Self::Eq | Self::EqLast);
        (positions.contains(&found) && (!must_be_equal || compare(found).is_eq())).then_some(found)
    }
}

/// The first position for which `is_before` is false, or the end.
fn partition_point(mut rest: Range<usize>, mut is_before: impl FnMut(usize) -> bool) -> usize {
    while !rest.is_empty() {
        let middle = rest.start.midpoint(rest.end);
        if is_before(middle) {
            rest.start = middle + 1;
        } else {
            rest.end = middle;
        }
    }
    rest.start
}

#[cfg(test)]
mod tests {
    use super::Seek::{self, *};
    use proptest::prelude::*;

    const NUMBERS: [i32; 12] = [3, 4, 7, 11, 14, 14, 14, 26, 26, 26, 26, 34];

    #[test]
    fn finds_equal_items_and_neighbours() {
        let check = |seek: Seek, targets: [i32; 2], answers: [Option<usize>; 2]| {
            assert_eq!(targets.map(|n| seek.find(&NUMBERS, &n)), answers, "{seek:?}");
        };
        check(Eq, [1, 7], [None, Some(2)]);
        check(Eq, [14, 26], [Some(4), Some(7)]);
        check(EqLast, [26, 27], [Some(10), None]);
        check(Lt, [3, 7], [None, Some(1)]);
        check(Le, [3, 15], [Some(0), Some(6)]);
        check(Gt, [89, 4], [None, Some(2)]);
        check(Ge, [34, 20], [Some(11), Some(7)]);
    }

    #[test]
    fn bounds_are_inclusive_and_may_be_out_of_range() {
        let to_14 = |n: &i32| n.cmp(&14);
        assert_eq!(Eq.find_within(&NUMBERS, 5.., to_14), Some(5));
        assert_eq!(Eq.find_within(&NUMBERS, ..=5, to_14), Some(4));
        assert_eq!(Le.find_within(&NUMBERS, ..=usize::MAX, to_14), Some(6));
        assert_eq!(Le.find_within(&NUMBERS, usize::MAX.., to_14), None);
    }

    #[test]
    fn the_target_may_have_another_type() {
        let records = [14, 20, 35, 39, 143, 331].map(|key| (key, "value"));
        let find = |seek: Seek, key| seek.find_by(&records, |record| record.0.cmp(&key));
        assert_eq!([find(Ge, 100), find(Ge, 200)], [Some(4), Some(5)]);
        assert_eq!([find(Le, 50), find(Le, 10)], [Some(3), None]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(512))]

        #[test]
        fn agrees_with_a_linear_scan(
            mut items in prop::collection::vec(0..8_i32, 0..12),
            target in -1..9_i32,
            low in 0..14_usize,
            high in 0..14_usize,
        ) {
            items.sort_unstable();
            let indices = || (low..=high).filter(|&i| i < items.len());
            for (seek, expected) in [
                (Eq, indices().find(|&i| items[i] == target)),
                (EqLast, indices().rfind(|&i| items[i] == target)),
                (Gt, indices().find(|&i| items[i] > target)),
                (Ge, indices().find(|&i| items[i] >= target)),
                (Lt, indices().rfind(|&i| items[i] < target)),
                (Le, indices().rfind(|&i| items[i] <= target)),
            ] {
                prop_assert_eq!(seek.find_within(&items, low..=high, |n| n.cmp(&target)), expected);
            }
        }
    }
}
