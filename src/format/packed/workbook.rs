//! Opens a workbook, and takes the values, formulas, percent formats and merged cells of each sheet.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Sheets, Xlsx};

use super::allowance;
use super::cells::Cells;
use super::ods;
use crate::base::error::{Error, Result};
use crate::base::{memory, quiet};
use crate::format::text::{Source, prefixed, quoted};

/// `calamine` aborts if an allocation fails, so the memory that it may need for each byte is asked for first.
const BYTES_NEEDED: usize = 4;

type Workbook<'b> = Sheets<Cursor<&'b [u8]>>;

pub(in crate::format) struct Worksheet {
    pub name: String,
    pub is_hidden: bool,
    /// A line for each row, and tabs between the cells. A fault in a sheet matters only if that sheet is read.
    pub text: Result<String>,
    hides_percentages: bool,
}

impl Worksheet {
    pub fn source(&self) -> Result<Source<'_>> {
        match &self.text {
            Ok(text) => Ok(Source { text, is_sheet: true, hides_percentages: self.hides_percentages }),
            Err(error) => Err(prefixed(format_args!("sheet {}", quoted(&self.name)), error.clone())),
        }
    }
}

pub(in crate::format) fn sheets(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    let unpacked = if bytes.starts_with(b"PK") { unpacked_size(bytes)? } else { bytes.len() as u64 };
    memory::with_capacity::<u8>((unpacked as usize).saturating_mul(BYTES_NEEDED))?;
    quiet::inside(|| read(bytes)).unwrap_or_else(|_| Err(damaged("its parts do not fit together")))
}

fn damaged(cause: impl Display) -> Error {
    Error::Data(format!(
        "this workbook or archive cannot be read ({cause}); save the sheet as CSV, or unpack it"
    ))
}

/// The sizes that an archive states are checked first, and then whether they are true.
fn unpacked_size(bytes: &[u8]) -> Result<u64> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let stated = part.size();
        total = total.saturating_add(stated);
        allowance::check(bytes.len(), total)?;
        if io::copy(&mut part.take(stated + 1), &mut io::sink()).map_err(damaged)? > stated {
            return Err(damaged("a part is larger than it says"));
        }
    }
    Ok(total)
}

/// The text of a part of the archive, which `calamine` does not pass on.
fn part(bytes: &[u8], name: &str) -> Option<String> {
    io::read_to_string(zip::ZipArchive::new(Cursor::new(bytes)).ok()?.by_name(name).ok()?).ok()
}

fn read(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    let opened = calamine::open_workbook_auto_from_rs(Cursor::new(bytes));
    let mut workbook = opened.map_err(|_| damaged("it holds no workbook, or has a password"))?;
    // Programs that cannot calculate save a 0 for each formula, and ask the spreadsheet to put that right.
    let asks_for_calculation = part(bytes, "xl/workbook.xml").is_some_and(|xml| {
        ["fullCalcOnLoad=\"1", "fullCalcOnLoad=\"true", "calcOnSave=\"0"]
            .iter()
            .any(|sign| xml.contains(sign))
    });
    let mut looks = part(bytes, "content.xml")
        .map_or(Ok(Vec::new()), |xml| ods::looks(&xml).map_err(damaged))?
        .into_iter();
    let (mut sheets, mut written) = (Vec::new(), 0);
    for sheet in
        workbook.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet)
    {
        let mut cells = Cells::new(bytes.len(), written);
        let look = looks.next().unwrap_or_default();
        let merged = match &mut workbook {
            Sheets::Xlsx(workbook) => stream(workbook, &sheet.name, asks_for_calculation, &mut cells),
            other => by_range(other, &sheet.name, look, &mut cells),
        };
        let text = merged.and_then(|merged| cells.into_text(&merged));
        if let Err(error @ (Error::Memory | Error::TooLarge(_))) = text {
            return Err(error);
        }
        written += text.as_ref().map_or(0, String::len);
        let (is_hidden, hides_percentages) =
            (sheet.visible != SheetVisible::Visible, matches!(workbook, Sheets::Xls(_) | Sheets::Xlsb(_)));
        memory::push(&mut sheets, Worksheet { name: sheet.name, is_hidden, text, hides_percentages })?;
    }
    Ok(sheets)
}

/// Cell by cell: as a range, a sheet with one far cell would take gigabytes. Returns the merged cells.
fn stream(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    asks_for_calculation: bool,
    cells: &mut Cells,
) -> Result<Vec<Dimensions>> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    // In a format, what stands in quotes or after a backslash is only printed.
    let scales = |code: &str| code.split('"').step_by(2).any(|part| part.replace("\\%", "").contains('%'));
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let is_percent =
        Vec::from_iter(formats.map(|format| format.is_some_and(|format| scales(&format.format_code))));
    let mut percentages = Vec::new();
    while is_percent.contains(&true)
        && let Some((row, column, style)) = reader.next_style_id().map_err(damaged)?
    {
        if is_percent[style] {
            memory::push(&mut percentages, (row, column))?;
        }
    }
    drop(reader);
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
        let value = Data::from(cell.value);
        let is_a_stand_in = asks_for_calculation
            && (value == 0.0
                || value == ""
                || value == "0"
                || value == false
                || matches!(&value, Data::DateTime(date) if date.as_f64() == 0.0));
        match cell.formula.filter(|_| value == Data::Empty || is_a_stand_in) {
            Some(formula) => cells.push_uncalculated(cell.pos, &formula)?,
            None => cells.push(cell.pos, &value, percentages.binary_search(&cell.pos).is_ok())?,
        }
    }
    drop(reader);
    workbook.merge_cells_by_sheet_name(name).map_err(damaged)
}

/// For the other kinds of workbook. Returns the merged cells.
fn by_range(
    workbook: &mut Workbook,
    name: &str,
    look: ods::Look,
    cells: &mut Cells,
) -> Result<Vec<Dimensions>> {
    let (values, formulas) = (
        workbook.worksheet_range(name).map_err(damaged)?,
        workbook.worksheet_formula(name).map_err(damaged)?,
    );
    let placed = |start: Option<(u32, u32)>, row: usize, column: usize| {
        start.map_or((0, 0), |(top, left)| (top + row as u32, left + column as u32))
    };
    let is_blank = |place| values.get_value(place).is_none_or(|value| *value == Data::Empty || *value == "");
    let each_formula = || {
        formulas.used_cells().map(|(row, column, formula)| (placed(formulas.start(), row, column), formula))
    };
    // Here a formula that was never calculated looks like one that gives "".
    let was_calculated = each_formula().any(|(place, _)| !is_blank(place));
    for (place, formula) in each_formula()
        .filter(|&(place, formula)| is_blank(place) && !(was_calculated && formula.contains("\"\"")))
    {
        cells.push_uncalculated(place, formula.trim_start_matches("of:="))?;
    }
    for (row, column, value) in values.used_cells() {
        let place = placed(values.start(), row, column);
        cells.push(place, value, look.is_percent(place))?;
    }
    match workbook {
        Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(name).map_err(damaged),
        Sheets::Xlsb(workbook) => workbook.merge_cells_by_sheet_name(name).map_err(damaged),
        _ => Ok(look.merged),
    }
}
