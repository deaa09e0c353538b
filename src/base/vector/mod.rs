//! Vector instructions, chosen at run time.
//!
//! | Kernel | Simplex, surrogate rows, tabu search | The tree, its leaves, meeting in the middle |
//! |---|---|---|
//! | `portable` | The compiler's default vectors | Arrays of eight |
//! | `neon` | 128 bits | Two 128-bit registers |
//! | `avx2` | 256 bits | 256 bits |
//! | `avx512` | Up to 512 bits | 512 bits for elimination, leaves and hashes; otherwise 256 with masks |
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx;
#[cfg(target_arch = "x86_64")]
mod avx_words;
mod floats;
mod lines;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
mod spans;
#[cfg(test)]
mod tests;
mod words;

use std::sync::OnceLock;

pub(crate) use floats::{Block, Floats, Job, LANES, Span};
pub(crate) use lines::Lines;
pub(crate) use spans::Single;
pub(crate) use words::Words;

/// An instruction set that this processor is known to have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kernel(Level);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "aarch64")]
    Neon,
}

impl Kernel {
    /// Every kernel that this processor runs, slowest first.
    pub fn available() -> impl Iterator<Item = Kernel> {
        #[cfg(target_arch = "x86_64")]
        let wider = {
            use std::arch::is_x86_feature_detected as has;
            let avx2 = has!("avx2") && has!("fma") && has!("bmi1") && has!("bmi2") && has!("popcnt");
            let avx512 = avx2 && has!("avx512f") && has!("avx512vl") && has!("avx512bw") && has!("avx512dq");
            [avx2.then_some(Level::Avx2), avx512.then_some(Level::Avx512)]
        };
        #[cfg(target_arch = "aarch64")]
        let wider = [std::arch::is_aarch64_feature_detected!("neon").then_some(Level::Neon)];
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let wider: [Option<Level>; 0] = [];
        std::iter::once(Level::Portable).chain(wider.into_iter().flatten()).map(Kernel)
    }

    /// The kernel that `MKB_KERNEL` names if the processor has it, or else the fastest.
    pub fn preferred() -> Kernel {
        static CHOICE: OnceLock<Kernel> = OnceLock::new();
        *CHOICE.get_or_init(|| {
            let forced = std::env::var_os("MKB_KERNEL").unwrap_or_default();
            let named = Self::available().find(|kernel| forced == kernel.name());
            named.or(Self::available().last()).unwrap_or(Kernel(Level::Portable))
        })
    }

    /// `portable`, `avx2`, `avx512` or `neon`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => "avx512",
            #[cfg(target_arch = "aarch64")]
            Level::Neon => "neon",
        }
    }

    /// Runs a job on this instruction set's lanes.
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self.0 {
            Level::Portable => job.run::<portable::Portable>(),
            #[cfg(target_arch = "aarch64")]
            Level::Neon => job.run::<neon::Neon>(),
            // SAFETY: `available` alone makes a `Kernel`, after detecting these features.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe {
                with_avx2(
                    #[inline(always)]
                    || job.run::<avx::Avx<avx::Narrow>>(),
                )
            },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe {
                with_avx512(
                    #[inline(always)]
                    || job.run::<avx::Avx<avx::Wide>>(),
                )
            },
        }
    }

    /// Runs plain loops, compiled for this instruction set. Only what is inlined gains, so mark the
    /// closure and all that it calls `#[inline(always)]`.
    #[inline]
    pub(crate) fn vectorise<R>(self, loops: impl FnOnce() -> R) -> R {
        match self.0 {
            Level::Portable => loops(),
            // The compiler uses it by default.
            #[cfg(target_arch = "aarch64")]
            Level::Neon => loops(),
            // SAFETY: `available` alone makes a `Kernel`, after detecting these features.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { with_avx2(loops) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { with_avx512(loops) },
        }
    }
}

/// Asks for the element at `index` to be brought into the cache. Any index will do.
#[inline(always)]
pub(crate) fn prefetch<T>(elements: &[T], index: usize) {
    let address = elements.as_ptr().wrapping_add(index);
    // SAFETY: a prefetch reads nothing, and cannot fault at any address.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast())
    };
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
fn with_avx2<R>(loops: impl FnOnce() -> R) -> R {
    loops()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt,avx512f,avx512vl,avx512bw,avx512dq")]
fn with_avx512<R>(loops: impl FnOnce() -> R) -> R {
    loops()
}
