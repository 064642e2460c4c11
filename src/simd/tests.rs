//! Each instruction set against plain arithmetic.

use super::*;

struct CheckEveryByte;

impl Kernel for CheckEveryByte {
    type Output = ();

    fn run<V: Vector>(self, vector: V) {
        check_lanes(vector);
        for first in 0..=u8::MAX {
            // On the heap and of the exact size, so that a memory checker sees any stray read.
            let bytes: Box<Chunk> = Box::new(std::array::from_fn(|at| first.wrapping_add(3 * at as u8)));
            check_comparisons(vector, &bytes);
            check_splices_and_unions(vector, &bytes);
            check_masks(vector, first.into());
        }
    }
}

fn check_lanes<V: Vector>(vector: V) {
    let left = &[0, 1, u64::MAX, 1 << 63, 9, 0, 1 << 32, 77][..V::Lanes::COUNT].to_vec();
    let right = &[5, u64::MAX, 7, 1 << 63, 10, 0, u32::MAX.into(), 3][..V::Lanes::COUNT].to_vec();
    let (left_lanes, right_lanes) = (vector.lanes(left), vector.lanes(right));
    let check = |lanes: V::Lanes, plain: fn(u64, u64) -> u64| {
        let mut words = vec![0; V::Lanes::COUNT];
        lanes.store(&mut words);
        assert_eq!(words, Vec::from_iter(left.iter().zip(right).map(|(&left, &right)| plain(left, right))));
    };
    assert_eq!(left_lanes.occupied(), 0b1101_1110 & !(u32::MAX << V::Lanes::COUNT));
    check(left_lanes.plus(right_lanes), u64::wrapping_add);
    check(left_lanes.minus(right_lanes), u64::wrapping_sub);
    check(left_lanes.shift_left(3) | right_lanes.shift_right(63), |left, right| left << 3 | right >> 63);
    check(left_lanes & right_lanes, |left, right| left & right);
    check(left_lanes ^ right_lanes, |left, right| left ^ right);
}

fn check_comparisons(vector: impl Vector, bytes: &Chunk) {
    let bits = |test: &dyn Fn(u8) -> bool| (0..CHUNK).map(|at| u64::from(test(bytes[at])) << at).sum::<u64>();
    assert_eq!(vector.same(bytes, &bytes.map(|byte| byte & !4)), bits(&|byte| byte & 4 == 0));
    for wanted in 0..=u8::MAX {
        assert_eq!(vector.equal(bytes, 0, wanted), bits(&|byte| byte == wanted));
        assert_eq!(vector.equal(bytes, 32, wanted), bits(&|byte| byte | 32 == wanted));
    }
    for (low, high) in [(b'a', b'z'), (b'0', b'9'), (b' ', b' '), (1, 126)] {
        assert_eq!(vector.between(bytes, low, high), bits(&|byte| (low..=high).contains(&byte)));
    }
}

fn check_splices_and_unions(vector: impl Vector, bytes: &Chunk) {
    let others = bytes.map(|byte| !byte);
    let numbers = [0, 64].map(|first| std::array::from_fn(|at| (first + at) as u8 / 3));
    let text = [*bytes, others].concat();
    for count in (0..=2 * CHUNK).chain([255, 256]) {
        let expected: Chunk = std::array::from_fn(|at| if at < count { bytes[at] } else { others[at] });
        assert_eq!(vector.splice(bytes, count, &others), expected);
        if let Some(union) = vector.union(&text, count, &numbers) {
            let bit = |&byte: &u8| 1_u32.unbounded_shl(if byte.is_ascii() { u32::from(byte / 3) } else { 31 });
            assert_eq!(union, text[..count].iter().map(bit).fold(0, BitOr::bitor));
        }
    }
}

fn check_masks(vector: impl Vector, seed: u32) {
    let masks: Box<[u32; 32]> = Box::new(std::array::from_fn(|at| (seed + at as u32).wrapping_mul(0x9e37_79b9)));
    for (among, most) in [(0x8000_0101, 0), (0xf00f, 3), (u32::MAX, 15), (u32::MAX, 32)] {
        let fits = |at: usize| ((masks[at] ^ !seed) & among).count_ones() as usize <= most;
        assert_eq!(
            vector.differing(&masks, !seed, among, most),
            (0..32).map(|at| u32::from(fits(at)) << at).sum::<u32>()
        );
    }
}

#[test]
fn every_instruction_set_agrees_with_plain_arithmetic() {
    for (_, set) in InstructionSet::available() {
        set.run(CheckEveryByte);
    }
}
