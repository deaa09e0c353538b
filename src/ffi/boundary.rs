//! The way in and out of every call: failures and panics become statuses.

use std::borrow::Cow;

use super::constants::*;
use super::{errors, float_mode};
use crate::base::index::Index;
use crate::base::memory::OutOfMemory;
use crate::base::quiet;
use crate::{Error, Problem, Status};

/// A negative status and its message.
pub(super) struct Failure {
    pub status: mkb_status,
    pub message: Cow<'static, str>,
}

pub(super) type Call<T = Status> = Result<T, Failure>;

impl Failure {
    pub fn new(status: mkb_status, message: impl Into<Cow<'static, str>>) -> Self {
        Self { status, message: message.into() }
    }

    pub fn argument(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(MKB_ERR_ARGUMENT, message)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Argument(message) => Self::argument(message),
            Error::Data(message) => Self::new(MKB_ERR_DATA, message),
            Error::TooLarge(message) => Self::new(MKB_ERR_TOO_LARGE, message),
            Error::Unbounded(message) => Self::new(MKB_ERR_UNBOUNDED, message),
            Error::Memory => OutOfMemory.into(),
            Error::Io(message) => Self::new(MKB_ERR_IO, message),
        }
    }
}

impl From<OutOfMemory> for Failure {
    fn from(_: OutOfMemory) -> Self {
        Self::new(MKB_ERR_MEMORY, "out of memory")
    }
}

/// Runs the body of a C function.
pub(super) fn guard(body: impl FnOnce() -> Call) -> mkb_status {
    match float_mode::standard(|| quiet::inside(body)) {
        Ok(Ok(Status::Ok)) => MKB_OK,
        Ok(Ok(Status::Stopped)) => MKB_STOPPED,
        Ok(Ok(Status::NoSolution)) => MKB_NO_SOLUTION,
        Ok(Err(failure)) => {
            errors::record(&[&failure.message]);
            failure.status
        }
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            errors::record(&["internal error in mkb: ", text]);
            MKB_ERR_INTERNAL
        }
    }
}

/// A size or a count.
pub(super) fn not_negative(name: &str, value: i32) -> Call<usize> {
    usize::try_from(value).map_err(|_| Failure::argument(format!("{name} is negative: {value}")))
}

/// A count, which may be negative only if the problem allows that.
pub(super) fn count_for(problem: &Problem, name: &str, count: i32) -> Call<i64> {
    if count < 0 && !problem.may_count_below_zero() {
        not_negative(name, count)?;
    }
    Ok(count.into())
}

pub(super) fn row_index(name: &str, row: i32, rows: usize) -> Call<usize> {
    let missing =
        || Failure::argument(format!("{name}: there is no row {}; the problem has {rows}", Index(row)));
    usize::try_from(row).ok().filter(|&row| row < rows).ok_or_else(missing)
}

/// The meaning of a constant. The options are those of 0 and 1, with their names in the header.
pub(super) fn choice<T: Copy>(name: &str, value: i32, options: [(&str, T); 2]) -> Call<T> {
    let [(first, _), (second, _)] = options;
    let unknown = || Failure::argument(format!("{name} is {value}, neither {first} nor {second}"));
    options.get(value as usize).map(|&(_, meaning)| meaning).ok_or_else(unknown)
}
