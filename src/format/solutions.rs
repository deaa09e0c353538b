//! Solutions in files and flags: the table that `--output` writes, `--start`, and `--fix`.

use std::io::{self, Write};

use super::rules::ItemNames;
use super::sheet::Sheet;
use super::spelling::Mark;
use super::table::{commonest, unguarded};
use super::text::{self, Source, counted, quoted};
use super::write::csv_cell;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::model::Decimal;

/// The first header, which carries the version of the table.
const FIRST_HEADER: &str = "item (mkb solutions 1)";

/// Whether `text` starts with the header that [`Items::write_solutions`] writes, and no column was added to it.
pub fn is_table_of_solutions(text: &str) -> bool {
    let header = text.lines().next().and_then(|line| line.strip_prefix(FIRST_HEADER));
    header.is_some_and(|rest| {
        rest.split(',').skip(1).zip(1usize..).all(|(cell, rank)| cell == format!("solution {rank}"))
    })
}

/// The items of an instance, as a solution's file or flag names them.
#[derive(Debug, Clone, Copy)]
pub struct Items<'a> {
    /// How many there are.
    pub count: usize,
    /// Empty if they go by their numbers from 1.
    pub names: &'a [String],
    /// Whether each may be a fraction. Empty if none may.
    pub continuous: &'a [bool],
}

impl Items<'_> {
    /// The name of `item`, or its number from 1.
    pub fn name(self, item: usize) -> String {
        self.names.get(item).cloned().unwrap_or_else(|| (item + 1).to_string())
    }

    /// Writes a row for each item, and a column of quantities for each solution.
    pub fn write_solutions(self, out: &mut impl Write, solutions: &[Vec<Decimal>]) -> io::Result<()> {
        write!(out, "{FIRST_HEADER}")?;
        (1..=solutions.len()).try_for_each(|rank| write!(out, ",solution {rank}"))?;
        for item in 0..self.count {
            write!(out, "\n{}", csv_cell(&self.name(item), false))?;
            solutions.iter().try_for_each(|solution| write!(out, ",{}", solution[item]))?;
        }
        writeln!(out)
    }

    /// The first solution of such a table, or that of a JSON answer.
    pub fn read_solution(self, bytes: &[u8]) -> Result<Vec<Decimal>> {
        let text = text::decode(bytes)?;
        if text.trim_start().starts_with('{') {
            self.read_answer(&text)
        } else {
            self.read_table(Source::of(&text))
        }
    }

    /// Reads `Bridge=1,Lamps=3`. A name may hold commas, as only a quantity ends an entry.
    pub fn read_fixings(self, list: &str, fixings: &mut [Option<i64>]) -> Result<()> {
        let (names, mut start) = (ItemNames::new(self.count, self.names, &[])?, 0);
        for end in list.match_indices(',').map(|(end, _)| end).chain([list.len()]) {
            let entry = &list[start..end];
            match entry.rsplit_once('=').map(|(name, units)| (name.trim(), units.trim().parse::<i64>())) {
                Some((name, Ok(units))) => {
                    if fixings[names.find(name)?].replace(units).is_some_and(|earlier| earlier != units) {
                        return Err(Error::Data(format!("{} is fixed twice", quoted(name))));
                    }
                    start = end + 1;
                }
                _ if end < list.len() => {}
                _ => {
                    return Err(Error::Argument(format!("--fix takes NAME=QUANTITY, not {}", quoted(entry))));
                }
            }
        }
        Ok(())
    }

    /// Marks the items of `Bridge,Lamps` or of `project_*`. A name may hold commas, as the longest that fits is taken.
    pub fn read_names(self, list: &str, marks: &mut [bool]) -> Result<()> {
        let (names, mut start) = (ItemNames::new(self.count, self.names, &[])?, 0);
        let longest_name = self.names.iter().map(String::len).max().unwrap_or(0);
        while start < list.len() {
            let mut ends = list[start..].match_indices(',').map(|(end, _)| start + end).chain([list.len()]);
            let first = ends.next().unwrap_or(list.len());
            let longer = ends.take_while(|end| end - start <= longest_name);
            let end = longer.filter(|&end| names.knows(list[start..end].trim())).last().unwrap_or(first);
            let name = list[start..end].trim();
            match name.split_once('*').filter(|_| !names.knows(name)) {
                None => marks[names.find(name)?] = true,
                Some((head, tail)) => {
                    let fits = |&item: &usize| {
                        self.name(item).strip_prefix(head).is_some_and(|rest| rest.ends_with(tail))
                    };
                    if (0..self.count).filter(fits).inspect(|&item| marks[item] = true).count() == 0 {
                        return Err(Error::Data(format!("there is no item like {}", quoted(name))));
                    }
                }
            }
            start = end + 1;
        }
        Ok(())
    }

    /// The names in the answer guard against a solution of another model, or of its items in another order.
    fn read_answer(self, text: &str) -> Result<Vec<Decimal>> {
        let refusal = |cause: String| Error::Data(cause);
        let answer: serde_json::Value = serde_json::from_str(text)
            .map_err(|error| refusal(format!("expected one answer of \"mkb solve --json\": {error}")))?;
        let listed =
            answer["solution"].as_array().ok_or_else(|| refusal("it has no list \"solution\"".into()))?;
        let units = |entry: &serde_json::Value| entry.as_number()?.to_string().parse::<Decimal>().ok();
        let solution: Vec<Decimal> = (listed.iter().map(units).collect::<Option<_>>())
            .ok_or_else(|| refusal("\"solution\" must hold numbers".into()))?;
        let taken = || (0..solution.len()).filter(|&item| solution[item] != 0.into());
        let selected = answer["selected"].as_array().filter(|names| names.len() == taken().count());
        let Some(selected) = selected.filter(|_| !self.names.is_empty()) else {
            return match solution.len() == self.count {
                true => Ok(solution),
                false => Err(refusal(format!(
                    "it has {}, for {}",
                    counted(solution.len(), "quantity"),
                    counted(self.count, "item")
                ))),
            };
        };
        let entries = taken()
            .zip(selected)
            .map(|(item, name)| (item, name.as_str().unwrap_or_default(), solution[item]));
        let (names, mut placed) =
            (ItemNames::new(self.count, self.names, &[])?, memory::filled(None, self.count)?);
        for (position, name, units) in entries {
            self.place(&names, &mut placed, (position, name), units)?;
        }
        Ok(placed.into_iter().map(Option::unwrap_or_default).collect())
    }

    /// An item that the table leaves out is not taken.
    fn read_table(self, source: Source) -> Result<Vec<Decimal>> {
        let start = source.text.find("item (mkb solutions").ok_or_else(|| {
            Error::Data("expected a file that \"mkb solve --output\" or \"mkb solve --json\" wrote".into())
        })?;
        let header = source.text[start..].lines().next().unwrap_or_default();
        if !header.starts_with(FIRST_HEADER) {
            return Err(source.error(header, "this table of solutions is of a later version of mkb"));
        }
        let sheet = Sheet::split(source, commonest(header), usize::MAX)?;
        let is_header =
            |row: usize| Some((row, sheet.row(row).iter().position(|cell| cell.inside() == FIRST_HEADER)?));
        let (top, left) =
            (0..sheet.len()).find_map(is_header).ok_or_else(|| source.error(header, "expected a table"))?;
        let (names, mut placed) =
            (ItemNames::new(self.count, self.names, &[])?, memory::filled(None, self.count)?);
        for row in top + 1..sheet.len() {
            let (name, cell) = (sheet.cell(row, left), sheet.cell(row, left + 1));
            // A whole number may have marks between its thousands. A fraction was written with a point.
            let readings = [Mark::Point, Mark::Comma].map(|mark| mark.read(cell.inside()));
            let is_fraction = self.continuous.get(row - top - 1) == Some(&true);
            let units = readings.into_iter().flatten().find(|units| is_fraction || units.places() == 0);
            let units = units.ok_or_else(|| {
                source.error(cell.0, format_args!("{} is not a quantity", quoted(cell.inside())))
            })?;
            self.place(&names, &mut placed, (row - top - 1, unguarded(&name.text(), false)), units)
                .map_err(|error| source.locate(name.0, error))?;
        }
        Ok(placed.into_iter().map(Option::unwrap_or_default).collect())
    }

    /// The position decides if the name is still there, since names need not differ.
    fn place(
        self,
        names: &ItemNames,
        placed: &mut [Option<Decimal>],
        (position, name): (usize, &str),
        units: Decimal,
    ) -> Result<()> {
        let item =
            if position < self.count && self.name(position) == name { position } else { names.find(name)? };
        match placed[item].replace(units) {
            Some(_) => Err(Error::Data(format!("{} is given twice", quoted(name)))),
            None => Ok(()),
        }
    }
}
