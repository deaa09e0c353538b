//! The contents of a checkpoint as bytes.
//!
//! A whole number takes seven bits to a byte, lowest first, with its sign in the lowest bit. A list is its length
//! and its elements, and a structure is its fields in the order that `record!` names them.

use super::memory::{self, OutOfMemory};

/// Why bytes did not give a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unreadable {
    Damaged,
    OutOfMemory,
}

impl From<OutOfMemory> for Unreadable {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

/// A type that is part of the checkpoint's format. A change to what it writes needs a new version of that format.
pub(crate) trait Record: Sized {
    fn write(&self, bytes: &mut Vec<u8>) -> Result<(), OutOfMemory>;

    /// Takes a value from the front of `bytes`.
    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable>;
}

/// Records a structure by its fields, or an enumeration by a number for each variant and that variant's fields.
macro_rules! record {
    ($name:ty { $($field:tt),* }) => {
        impl $crate::base::record::Record for $name {
            fn write(&self, bytes: &mut Vec<u8>) -> std::result::Result<(), $crate::base::memory::OutOfMemory> {
                $($crate::base::record::Record::write(&self.$field, bytes)?;)*
                Ok(())
            }

            fn read(bytes: &mut &[u8]) -> std::result::Result<Self, $crate::base::record::Unreadable> {
                Ok(Self { $($field: $crate::base::record::Record::read(bytes)?),* })
            }
        }
    };
    ($name:ty: $($number:literal => $variant:ident $(($($place:ident),*))? $({$($field:ident),*})?),*) => {
        impl $crate::base::record::Record for $name {
            fn write(&self, bytes: &mut Vec<u8>) -> std::result::Result<(), $crate::base::memory::OutOfMemory> {
                use $crate::base::record::Record;
                match self {$(
                    Self::$variant $(($($place),*))? $({$($field),*})? => {
                        <u32 as Record>::write(&$number, bytes)?;
                        $($(Record::write($place, bytes)?;)*)?
                        $($(Record::write($field, bytes)?;)*)?
                    }
                )*}
                Ok(())
            }

            fn read(bytes: &mut &[u8]) -> Result<Self, $crate::base::record::Unreadable> {
                use $crate::base::record::Record;
                match <u32 as Record>::read(bytes)? {
                    $($number => {
                        $($(let $place = Record::read(bytes)?;)*)?
                        $($(let $field = Record::read(bytes)?;)*)?
                        Ok(Self::$variant $(($($place),*))? $({$($field),*})?)
                    })*
                    _ => Err($crate::base::record::Unreadable::Damaged),
                }
            }
        }
    };
}
pub(crate) use record;

fn write_number(number: i128, bytes: &mut Vec<u8>) -> Result<(), OutOfMemory> {
    let mut rest = (number << 1 ^ number >> 127) as u128;
    while rest >= 0x80 {
        memory::push(bytes, rest as u8 | 0x80)?;
        rest >>= 7;
    }
    memory::push(bytes, rest as u8)
}

pub(crate) fn read_number(bytes: &mut &[u8]) -> Result<i128, Unreadable> {
    let mut number = 0_i128;
    for shift in (0..70).step_by(7) {
        let &byte = bytes.split_off_first().ok_or(Unreadable::Damaged)?;
        number |= i128::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Ok(number >> 1 ^ -(number & 1));
        }
    }
    Err(Unreadable::Damaged)
}

macro_rules! numbers {
    ($($name:ty: $whole:ty, $to:expr, $from:expr;)*) => {$(
        impl Record for $name {
            fn write(&self, bytes: &mut Vec<u8>) -> Result<(), OutOfMemory> {
                write_number($to(*self) as i128, bytes)
            }

            fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
                <$whole>::try_from(read_number(bytes)?).map($from).map_err(|_| Unreadable::Damaged)
            }
        }
    )*};
}
numbers! {
    i64: i64, i64::from, i64::from;
    u32: u32, u32::from, u32::from;
    u64: u64, u64::from, u64::from;
    usize: usize, usize::from, usize::from;
    bool: u8, u8::from, |number| number != 0;
    f64: u64, f64::to_bits, f64::from_bits;
}

fn write_list<'a, T: Record + 'a>(
    mut list: impl ExactSizeIterator<Item = &'a T>,
    bytes: &mut Vec<u8>,
) -> Result<(), OutOfMemory> {
    list.len().write(bytes)?;
    list.try_for_each(|element| element.write(bytes))
}

impl<T: Record> Record for Vec<T> {
    fn write(&self, bytes: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        write_list(self.iter(), bytes)
    }

    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
        let mut list = Vec::new();
        for _ in 0..usize::read(bytes)? {
            memory::push(&mut list, T::read(bytes)?)?;
        }
        Ok(list)
    }
}

/// Something that was recorded, for an owner that need not know its type.
#[derive(Debug, Default)]
pub(crate) struct Recorded(Vec<u8>);

impl Recorded {
    pub fn of(value: &impl Record) -> Result<Self, OutOfMemory> {
        let mut bytes = Vec::new();
        value.write(&mut bytes).map(|()| Self(bytes))
    }

    pub fn open<T: Record>(&self) -> Result<T, Unreadable> {
        T::read(&mut &self.0[..])
    }
}

impl Record for Recorded {
    fn write(&self, bytes: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        self.0.len().write(bytes)?;
        memory::reserve(bytes, self.0.len()).map(|()| bytes.extend_from_slice(&self.0))
    }

    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
        let length = usize::read(bytes)?;
        Ok(Self(memory::copied(bytes.split_off(..length).ok_or(Unreadable::Damaged)?)?))
    }
}

impl<T: Record> Record for Option<T> {
    fn write(&self, bytes: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        write_list(self.iter(), bytes)
    }

    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
        bool::read(bytes)?.then(|| T::read(bytes)).transpose()
    }
}

impl<A: Record, B: Record> Record for (A, B) {
    fn write(&self, bytes: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        self.0.write(bytes).and_then(|()| self.1.write(bytes))
    }

    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
        Ok((A::read(bytes)?, B::read(bytes)?))
    }
}

impl<T: Record> Record for [T; 2] {
    fn write(&self, bytes: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        self.iter().try_for_each(|element| element.write(bytes))
    }

    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
        Ok([T::read(bytes)?, T::read(bytes)?])
    }
}
