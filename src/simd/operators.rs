//! Macros that implement operators for a wrapper of one x86 vector.
//!
//! The wrapper must be one that can only be made where the processor has the instructions.

macro_rules! binary {
    ($($method:ident $instruction:ident),*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: `self` proves the instruction.
            Self(unsafe { $instruction(self.0, other.0) })
        }
    )*};
}

macro_rules! bitwise {
    ($lanes:ident: $and:ident, $or:ident, $xor:ident) => {
        bitwise!($lanes, BitAnd bitand $and, BitOr bitor $or, BitXor bitxor $xor);
    };
    ($lanes:ident, $($operator:ident $method:ident $instruction:ident),*) => {$(
        impl std::ops::$operator for $lanes {
            type Output = Self;
            binary!($method $instruction);
        }
    )*};
}
