//! Shields the library from the host's floating-point mode, and the host from the library's flags.
//!
//! A host that traps overflow or invalid operations, as Fortran programs often do, would be killed by
//! our first infinity. So a call runs in the standard mode, and the host gets its own back unchanged.

use std::cell::Cell;

thread_local! {
    static HOST: Cell<register::Mode> = const { Cell::new(register::STANDARD) };
}

/// Runs `work`, which must not unwind, in the standard mode.
#[inline]
pub(super) fn standard<R>(work: impl FnOnce() -> R) -> R {
    let outer = HOST.replace(enter());
    let result = work();
    leave(HOST.replace(outer));
    result
}

/// Within [`standard`], runs the host's callback in the host's mode.
pub(super) fn hosts<R>(callback: impl FnOnce() -> R) -> R {
    leave(HOST.get());
    let result = callback();
    HOST.set(enter());
    result
}

#[inline]
fn enter() -> register::Mode {
    let host = register::read();
    if host & !register::FLAGS != register::STANDARD {
        register::write(register::STANDARD);
    }
    host
}

#[inline]
fn leave(host: register::Mode) {
    if register::read() != host {
        register::write(host);
    }
}

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub(super) type Mode = u32;

    /// MXCSR with every trap masked, rounding to nearest and subnormals kept.
    pub(super) const STANDARD: u32 = 0x1f80;
    pub(super) const FLAGS: u32 = 0x3f;

    #[inline]
    pub(super) fn read() -> u32 {
        let mut value = 0u32;
        // SAFETY: stores four bytes into `value`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut value, options(nostack, preserves_flags)) };
        value
    }

    #[inline]
    pub(super) fn write(value: u32) {
        // SAFETY: sets the mode that Rust assumes, or the host's own just before its code runs.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const value, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    /// FPCR in the upper half, and FPSR in the lower. Each uses only 32 of its bits.
    pub(super) type Mode = u64;

    /// No trap, rounding to nearest, and subnormals kept.
    pub(super) const STANDARD: Mode = 0;
    pub(super) const FLAGS: Mode = 0xffff_ffff;

    #[inline]
    pub(super) fn read() -> Mode {
        let (control, flags): (u64, u64);
        // SAFETY: only reads two registers.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) flags, options(nostack, preserves_flags));
        }
        control << 32 | flags
    }

    #[inline]
    pub(super) fn write(mode: Mode) {
        // SAFETY: sets the mode that Rust assumes, or the host's own just before its code runs.
        unsafe {
            asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) mode >> 32, in(reg) mode & FLAGS, options(nostack))
        };
    }
}

/// Other processors run in the host's mode. The error margins allow for any rounding.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub(super) type Mode = u32;

    pub(super) const STANDARD: u32 = 0;
    pub(super) const FLAGS: u32 = 0;

    pub(super) fn read() -> u32 {
        STANDARD
    }

    pub(super) fn write(_: u32) {}
}
