//! Spells the cells of a sheet as a table would, with a line for each row and tabs between the cells.

use calamine::{Data, Dimensions};

use super::allowance;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::sheet::COVERED;
use crate::format::spelling::{UNCALCULATED, is_amount};
use crate::model::Decimal;

/// A row and a column, from 0.
type Place = (u32, u32);

pub(super) struct Cells {
    cells: Vec<(Place, String)>,
    /// The size of the file, and about how much it has been unpacked to.
    packed: usize,
    unpacked: usize,
}

impl Cells {
    pub fn new(packed: usize, unpacked: usize) -> Self {
        Self { cells: Vec::new(), packed, unpacked }
    }

    pub fn push(&mut self, place: Place, value: &Data, is_percent: bool) -> Result<()> {
        let text = match *value {
            Data::Float(number) if is_percent => format!("{}%", Decimal::try_from(number)?.shifted(2)),
            // A spreadsheet shows 15 digits, and the rest is left over from its arithmetic.
            Data::Float(number) => Decimal::try_from(number)?.to_string(),
            // No date lies in the calendar's first year: that is a time.
            Data::DateTime(date) if date.is_duration() || date.as_f64() < 366.0 => {
                duration(date.as_f64() * 86_400.0)
            }
            Data::DateTime(date) => {
                let (year, month, day, ..) = date.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02}")
            }
            Data::DurationIso(ref text) => iso_seconds(text).map_or_else(|| text.clone(), duration),
            _ => value.to_string(),
        };
        self.push_text(place, text)
    }

    pub fn push_uncalculated(&mut self, place: Place, formula: &str) -> Result<()> {
        self.push_text(place, format!("{UNCALCULATED}{formula}"))
    }

    fn push_text(&mut self, place: Place, mut text: String) -> Result<()> {
        if text.contains(['\t', '\r', '\n', '"']) {
            text = format!("\"{}\"", text.replace(['\t', '\r', '\n'], " ").replace('"', "\"\""));
        }
        if text.is_empty() { Ok(()) } else { self.add(place, text) }
    }

    fn add(&mut self, place: Place, text: String) -> Result<()> {
        self.count(text.len() + 1)?;
        Ok(memory::push(&mut self.cells, (place, text))?)
    }

    fn count(&mut self, bytes: usize) -> Result<()> {
        self.unpacked += bytes;
        allowance::check(self.packed, self.unpacked as u64)
    }

    /// A text that is `merged` down a column stands in each of its rows. A number may be shared or be repeated, so
    /// its other cells are only marked.
    pub fn into_text(mut self, merged: &[Dimensions]) -> Result<String> {
        self.cells.sort_unstable();
        let (own, last_row) = (self.cells.len(), self.cells.last().map_or(0, |cell| cell.0.0));
        let last_column = self.cells.iter().map(|cell| cell.0.1).max().unwrap_or(0);
        for &Dimensions { start, end } in merged {
            let Ok(first) = self.cells[..own].binary_search_by_key(&start, |cell| cell.0) else { continue };
            let is_repeated = !is_amount(&self.cells[first].1);
            let places = (start.0..=end.0.min(last_row))
                .flat_map(|row| (start.1..=end.1.min(last_column)).map(move |column| (row, column)));
            for place in places.skip(1) {
                let text = if is_repeated && place.1 == start.1 {
                    self.cells[first].1.clone()
                } else {
                    COVERED.into()
                };
                // A spreadsheet may keep a value in a covered cell.
                match self.cells[..own].binary_search_by_key(&place, |cell| cell.0) {
                    Ok(hidden) => self.cells[hidden].1 = text,
                    Err(_) => self.add(place, text)?,
                }
            }
        }
        self.cells.sort_unstable();
        self.cells.dedup_by_key(|cell| cell.0);
        let (mut text, mut at) = (String::new(), (0, 0));
        for ((row, column), cell) in std::mem::take(&mut self.cells) {
            let (rows, columns) =
                ((row - at.0) as usize, (if row > at.0 { column } else { column - at.1 }) as usize);
            self.count(rows + columns)?;
            text.try_reserve(rows + columns + cell.len()).map_err(|_| Error::Memory)?;
            text.extend(std::iter::repeat_n('\n', rows).chain(std::iter::repeat_n('\t', columns)));
            text += &cell;
            at = (row, column);
        }
        Ok(text)
    }
}

/// `H:MM:SS`, to the millisecond that spreadsheets keep.
fn duration(seconds: f64) -> String {
    let milliseconds = (seconds * 1e3).round().abs() as u64;
    let (sign, minutes) = (if seconds < 0.0 { "-" } else { "" }, milliseconds / 60_000);
    let text = format!(
        "{sign}{}:{:02}:{:02}.{:03}",
        minutes / 60,
        minutes % 60,
        milliseconds / 1000 % 60,
        milliseconds % 1000
    );
    text.strip_suffix(".000").unwrap_or(&text).into()
}

/// Of a duration such as `PT01H30M00S`.
fn iso_seconds(text: &str) -> Option<f64> {
    let seconds = |part: &str| {
        let units = [('D', 86_400.0), ('H', 3600.0), ('M', 60.0), ('S', 1.0)];
        units.into_iter().find_map(|(letter, unit)| {
            Some(unit * part.trim_start_matches('T').strip_suffix(letter)?.parse::<f64>().ok()?)
        })
    };
    text.strip_prefix('P')?.split_inclusive(['D', 'H', 'M', 'S']).map(seconds).sum()
}
