//! Shields the library from the host's floating-point mode, and the host from the library's flags.
//!
//! A host that traps overflow or invalid operations, as Fortran programs often do, would be killed by
//! our first infinity. So a call runs in the standard mode, and the host gets its own back unchanged.

use std::cell::Cell;

thread_local! {
    static HOST: Cell<u32> = const { Cell::new(register::STANDARD) };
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
fn enter() -> u32 {
    let host = register::read();
    if host & !register::FLAGS != register::STANDARD {
        register::write(register::STANDARD);
    }
    host
}

#[inline]
fn leave(host: u32) {
    if register::read() != host {
        register::write(host);
    }
}

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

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

/// Other processors run in the host's mode. The error margins allow for any rounding.
#[cfg(not(target_arch = "x86_64"))]
mod register {
    pub(super) const STANDARD: u32 = 0;
    pub(super) const FLAGS: u32 = 0;

    pub(super) fn read() -> u32 {
        STANDARD
    }

    pub(super) fn write(_: u32) {}
}
