//! Why a call was refused or failed.

/// A failure, with a message that names the argument, row, item or line at fault.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A wrong length, or an index out of range.
    #[error("{0}")]
    Argument(String),
    /// A negative weight or capacity, NaN, an infeasible incumbent or a malformed file.
    #[error("{0}")]
    Data(String),
    /// The problem is past a stated limit.
    #[error("{0}")]
    TooLarge(String),
    /// The model has solutions of any value.
    #[error("{0}")]
    Unbounded(String),
    /// The system refused an allocation.
    #[error("out of memory")]
    Memory,
    /// A file could not be read or written.
    #[error("{0}")]
    Io(String),
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Refuses an array whose length is not the expected one.
pub(crate) fn check_length(name: &str, length: usize, expected: usize, of_what: &str) -> Result<()> {
    if length == expected {
        return Ok(());
    }
    Err(Error::Argument(format!("{name} has {length} entries, but the problem has {expected} {of_what}")))
}
