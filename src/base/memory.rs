//! Allocations that grow with the input. They fail as an error, where `Vec`'s own would abort the host.

use crate::base::budget::{Budget, Halt, STRETCH, Step};
use crate::base::error::Error;

const BYTES_PER_POLL: usize = 1 << 18;

/// The system refused an allocation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct OutOfMemory;

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Error::Memory
    }
}

impl From<OutOfMemory> for Halt {
    fn from(_: OutOfMemory) -> Self {
        Halt::OutOfMemory
    }
}

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(capacity).map_err(|_| OutOfMemory)?;
    Ok(vector)
}

pub(crate) fn filled<T: Clone>(value: T, length: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut vector = with_capacity(length)?;
    vector.resize(length, value);
    Ok(vector)
}

pub(crate) fn copied<T: Clone>(source: &[T]) -> Result<Vec<T>, OutOfMemory> {
    let mut vector = with_capacity(source.len())?;
    vector.extend_from_slice(source);
    Ok(vector)
}

pub(crate) fn collected<T>(values: impl IntoIterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let values = values.into_iter();
    let (least, most) = values.size_hint();
    let mut vector = with_capacity(least)?;
    if most == Some(least) {
        vector.extend(values);
    } else {
        for value in values {
            push(&mut vector, value)?;
        }
    }
    Ok(vector)
}

/// A box whose allocation can fail. Only an array can be boxed that way.
pub(crate) fn boxed<T>(value: T) -> Result<Box<[T; 1]>, OutOfMemory> {
    collected([value])?.into_boxed_slice().try_into().map_err(|_| OutOfMemory)
}

/// As [`collected`], under the budget. Even one pass over 10⁷ fresh elements is too long to go without a poll.
pub(crate) fn gathered<T>(values: impl IntoIterator<Item = T>, budget: &mut Budget) -> Step<Vec<T>> {
    let mut vector = Vec::new();
    extend(&mut vector, values, budget)?;
    Ok(vector)
}

/// Appends `values` under the budget.
pub(crate) fn extend<T>(
    vector: &mut Vec<T>,
    values: impl IntoIterator<Item = T>,
    budget: &mut Budget,
) -> Step<()> {
    let mut values = values.into_iter();
    reserve(vector, values.size_hint().0)?;
    loop {
        let (length, stretch) = (vector.len(), values.size_hint().1.unwrap_or(STRETCH).min(STRETCH));
        reserve(vector, stretch)?;
        if stretch < STRETCH {
            vector.extend(values);
            return budget.spend((vector.len() - length) as u64);
        }
        vector.extend(values.by_ref().take(stretch));
        budget.spend(2 * (vector.len() - length) as u64)?;
        if vector.len() - length < stretch {
            return Ok(());
        }
    }
}

/// Makes room for `additional` more elements.
#[inline]
pub(crate) fn reserve<T>(vector: &mut Vec<T>, additional: usize) -> Result<(), OutOfMemory> {
    vector.try_reserve(additional).map_err(|_| OutOfMemory)
}

#[inline]
pub(crate) fn push<T>(vector: &mut Vec<T>, value: T) -> Result<(), OutOfMemory> {
    reserve(vector, 1)?;
    vector.push(value);
    Ok(())
}

/// Overwrites `vector` with `length` copies of `value`, reusing its storage.
pub(crate) fn refill<T: Clone>(vector: &mut Vec<T>, value: T, length: usize) -> Result<(), OutOfMemory> {
    vector.clear();
    vector.try_reserve_exact(length).map_err(|_| OutOfMemory)?;
    vector.resize(length, value);
    Ok(())
}

/// Gives scratch at least `length` elements, in steps, because fresh pages are slow to touch. New elements
/// are zero. The old contents are lost if the storage has to grow.
pub(crate) fn lengthen<T: Clone + Default>(
    vector: &mut Vec<T>,
    length: usize,
    budget: &mut Budget,
) -> Step<()> {
    if length > vector.capacity() {
        *vector = Vec::new();
        *vector = with_capacity(length)?;
    }
    while vector.len() < length {
        let step = (length - vector.len()).min(BYTES_PER_POLL / size_of::<T>());
        vector.resize(vector.len() + step, T::default());
        budget.spend((step * size_of::<T>() / 24) as u64)?;
    }
    Ok(())
}
