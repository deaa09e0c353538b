//! Indices in messages, which a host may count from 0 or from 1.

use std::fmt::{self, Display, Write};

use super::quiet;

/// No path or name in a message holds a zero, and no C string can.
const MARK: char = '\0';

/// The place of an item, a row, a rank or an instance, from 0, as a message gives it.
///
/// An [`Error`](super::error::Error) holds only a string. So within a C call the number stands between marks, which
/// [`write_counted_from`] takes out again. A Rust caller gets the bare number.
pub(crate) struct Index<T>(pub T);

impl<T: Display> Display for Index<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if quiet::is_inside() { write!(out, "{MARK}{}{MARK}", self.0) } else { self.0.fmt(out) }
    }
}

/// Writes a message of a C call, with each [`Index`] counted from `first`.
pub(crate) fn write_counted_from(first: u8, message: &str, out: &mut impl Write) -> fmt::Result {
    message.split(MARK).enumerate().try_for_each(|(position, piece)| match piece.parse::<i64>() {
        Ok(index) if position % 2 == 1 => write!(out, "{}", i128::from(index) + i128::from(first)),
        _ => out.write_str(piece),
    })
}
