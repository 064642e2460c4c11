//! Chooses the instructions for this CPU, and runs work that was compiled for each kind.

use std::sync::OnceLock;

use super::Vector;
use super::portable::Portable;

/// Work that is compiled once for each [`Vector`].
pub trait Kernel {
    type Output;
    /// Must be `#[inline(always)]`, like all it calls with `vector`, to get the instructions.
    fn run<V: Vector>(self, vector: V) -> Self::Output;
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(Backend);

#[derive(Clone, Copy, Debug)]
enum Backend {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Sse2,
    #[cfg(target_arch = "x86_64")]
    Avx2(super::avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(super::avx512::Avx512),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon,
}

impl InstructionSet {
    /// Each set that can run here, by name, the fastest last.
    pub fn available() -> Vec<(&'static str, Self)> {
        let backends = [
            Some(("portable", Backend::Portable)),
            #[cfg(target_arch = "x86_64")]
            Some(("sse2", Backend::Sse2)),
            #[cfg(target_arch = "x86_64")]
            super::avx2::Avx2::detect().map(|avx2| ("avx2", Backend::Avx2(avx2))),
            #[cfg(target_arch = "x86_64")]
            super::avx512::Avx512::detect().map(|avx512| ("avx512", Backend::Avx512(avx512))),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Some(("neon", Backend::Neon)),
        ];
        backends.into_iter().flatten().map(|(name, backend)| (name, Self(backend))).collect()
    }

    /// The fastest set, unless `TYPICK_SIMD` names another that can run here.
    pub fn chosen() -> Self {
        static CHOSEN: OnceLock<InstructionSet> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let sets = Self::available();
            let wanted = std::env::var("TYPICK_SIMD").unwrap_or_default();
            let named = sets.iter().find(|(name, _)| *name == wanted);
            named.or(sets.last()).map_or(Self(Backend::Portable), |&(_, set)| set)
        })
    }

    pub fn run<T: Kernel>(self, kernel: T) -> T::Output {
        match self.0 {
            Backend::Portable => kernel.run(Portable),
            #[cfg(target_arch = "x86_64")]
            Backend::Sse2 => kernel.run(super::sse2::Sse2),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(avx2) => avx2.out_of_line(
                #[inline(always)]
                || kernel.run(avx2),
            ),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512(avx512) => avx512.out_of_line(
                #[inline(always)]
                || kernel.run(avx512),
            ),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Backend::Neon => kernel.run(super::neon::Neon),
        }
    }
}
