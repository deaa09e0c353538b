//! From bytes to instances: unpack, detect, read, set the given capacities, and build.

use std::path::Path;

use super::capacities::Given;
use super::detect::Format;
use super::draft::{self, Accepted, Draft};
use super::instance::Instance;
use super::loading::{Container, load};
use super::notes::Notes;
use super::text::{self, Source, counted};
use super::{fields, foreign, layouts, model, pisinger, table};
#[cfg(feature = "packed")]
use super::{packed, spelling::Mark, workbook};
use crate::base::error::{Error, Result};
use crate::base::memory;

/// What the user knows beyond the file.
#[derive(Debug, Clone, Copy, Default)]
pub struct ReadOptions<'a> {
    /// `None` detects it.
    pub format: Option<&'a str>,
    /// Limits in place of the file's own: a list such as `50,4` or `budget=+10%,staff=4`, or a second table.
    pub capacities: Option<&'a [u8]>,
    /// The one instance to keep, by name or counted from 1.
    pub instance: Option<&'a str>,
    /// The sheet of a workbook, by name or counted from 1.
    pub sheet: Option<&'a str>,
    /// Refuses anything but a 0-1 packing problem that fits a full matrix.
    pub only_packing: bool,
}

/// What a file held, and what its reader has to say about it.
#[derive(Debug)]
pub struct Reading {
    /// At least one.
    pub instances: Vec<Instance>,
    /// How many the file has.
    pub count: usize,
    /// The layout, in words.
    pub layout: String,
    /// What was skipped or assumed.
    pub notes: Vec<String>,
    /// Guesses that give another problem if they are wrong.
    pub warnings: Vec<String>,
}

/// Reads a file. Errors start with its path.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Reading> {
    options.format.map(Format::named).transpose()?;
    let unpacked =
        if path.extension().is_some_and(|end| end == "gz") { &path.with_extension("") } else { path };
    let name = unpacked.file_stem().unwrap_or_default().to_string_lossy();
    load(path)
        .and_then(|bytes| read_bytes(&bytes, &name, options))
        .map_err(|error| text::prefixed(path.display(), error))
}

/// Reads a file's contents. Instances that have no name of their own are called after `name`.
pub fn read_bytes(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Reading> {
    let named = options.format.map(Format::named).transpose()?;
    let given = options.capacities.map(Given::decode).transpose()?;
    let request = Request { name, given: given.as_ref(), options };
    match Container::of(bytes)? {
        #[cfg(feature = "packed")]
        Container::Workbook => request.read_workbook(bytes),
        _ if options.sheet.is_some() => Err(Error::Data("--sheet is for workbooks, and this is none".into())),
        #[cfg(feature = "packed")]
        Container::Gzip => request.read_text(&packed::unpack(bytes)?, named),
        _ => request.read_text(bytes, named),
    }
}

#[derive(Clone, Copy)]
struct Request<'r> {
    name: &'r str,
    given: Option<&'r Given>,
    options: &'r ReadOptions<'r>,
}

/// What one reader made of a text.
struct Found<'a> {
    drafts: Vec<Draft<'a>>,
    layout: String,
    notes: Notes,
}

impl Request<'_> {
    fn read_text(self, bytes: &[u8], named: Option<Format>) -> Result<Reading> {
        let text = text::decode(bytes)?;
        if text.trim().is_empty() {
            return Err(Error::Data("the file is empty".into()));
        }
        let source = Source::of(text::without_code_fence(&text));
        let as_foreign =
            || foreign::described(source.text).map(|what| Error::Data(format!("this is {what}")));
        if let Some(error) = foreign::is_pabulib(source.text).then(as_foreign).flatten() {
            return Err(error);
        }
        let (format, second) = named.map_or_else(|| Format::of(source), |format| (format, None));
        let found = self.read_as(&format, source).or_else(|error| match error {
            Error::Data(_) => {
                let found = second.and_then(|second| self.read_as(&second, source).ok());
                found.ok_or_else(|| as_foreign().unwrap_or(error))
            }
            _ => Err(error),
        })?;
        self.finish(found, source)
    }

    /// A table without limits takes them from the one other sheet that fits it.
    #[cfg(feature = "packed")]
    fn read_workbook(self, bytes: &[u8]) -> Result<Reading> {
        let sheets = packed::sheets(bytes)?;
        let workbook::Choice { name, source, mut others } = workbook::choose(&sheets, self.options.sheet)?;
        let read = |limits: Option<&Given>| {
            let request = Request { given: limits.or(self.given), ..self };
            let mut found = request.read_as(&Format::Table(Some(Mark::Point)), source)?;
            found.layout = format!("{}, in the sheet {}", found.layout, text::quoted(name));
            if let Some(limits) = limits {
                limits.apply(&mut found.drafts[0], &mut found.notes)?;
            }
            self.finish(found, source)
        };
        let lacks_limits = |error: &Error| error.to_string().contains(table::NO_CAPACITIES);
        let own = Self { given: None, ..self }.read_as(&Format::Table(Some(Mark::Point)), source);
        let limits = others.iter().position(|sheet| workbook::is_named_for_limits(sheet));
        let mut reading = match limits.filter(|_| own.is_err_and(|error| lacks_limits(&error))) {
            Some(index) => {
                let sheet = others.remove(index);
                let text =
                    sheet.text.as_ref().map_err(|error| workbook::in_sheet(&sheet.name, error.clone()))?;
                read(Some(&Given::of_sheet(&sheet.name, text)?)).map(|mut reading| {
                    reading
                        .notes
                        .push(format!("the limits are those of the sheet {}", text::quoted(&sheet.name)));
                    reading
                })
            }
            None => read(None),
        }
        .map_err(|error| workbook::in_sheet(name, error))?;
        if self.options.sheet.is_none() && !others.is_empty() {
            others.iter().try_for_each(|sheet| workbook::check_unused(sheet))?;
            let names: Vec<_> = others.iter().take(12).map(|sheet| text::quoted(&sheet.name)).collect();
            reading.notes.push(format!("ignored the other sheets: {}", names.join(", ")));
        }
        Ok(reading)
    }

    fn read_as<'a>(self, format: &Format, source: Source<'a>) -> Result<Found<'a>> {
        let (mut kept, limits_given) = (Notes::default(), self.given.is_some());
        let notes = &mut kept;
        let (drafts, layout) = match format {
            Format::Json => (fields::read_json(source, limits_given, notes)?, "JSON".into()),
            Format::Assignments => {
                (vec![fields::read_assignments(source, limits_given, notes)?], "MiniZinc or OPL data".into())
            }
            Format::Ampl => (vec![fields::read_ampl(source, limits_given, notes)?], "AMPL data".into()),
            Format::Lp => (vec![model::read_lp(source, notes)?], "a CPLEX LP model".into()),
            Format::Mps => (vec![model::read_mps(source, notes)?], "an MPS model".into()),
            Format::Opb => (vec![model::read_opb(source, notes)?], "an OPB model".into()),
            Format::Pisinger => (pisinger::read(source, notes)?, "Pisinger's CSV".into()),
            Format::Numbers(layout) => layouts::read(source, layout.as_ref(), notes)?,
            Format::Table(mark) => {
                let (mut draft, layout) = table::read(source, *mark, self.given, notes)?;
                draft.is_mark_stated = mark.is_some();
                (vec![draft], layout)
            }
        };
        Ok(Found { drafts, layout, notes: kept })
    }

    fn finish(self, Found { mut drafts, layout, mut notes }: Found, source: Source) -> Result<Reading> {
        let count = drafts.len();
        if count == 0 {
            return Err(Error::Data("the file holds no instance".into()));
        }
        for (index, draft) in drafts.iter_mut().enumerate().filter(|(_, draft)| draft.name.is_empty()) {
            draft.name = if count > 1 { format!("{}#{}", self.name, index + 1) } else { self.name.into() };
        }
        if let Some(choice) = self.options.instance {
            drafts = vec![drafts.swap_remove(position(&drafts, choice)?)];
        }
        let accepted = if self.options.only_packing { Accepted::Packing } else { Accepted::Any };
        let mut instances = memory::with_capacity(drafts.len())?;
        for mut draft in drafts {
            draft.shorten_doubles(&mut notes);
            if let Some(given) = self.given {
                given.apply(&mut draft, &mut notes)?;
                draft.shorten_doubles(&mut notes);
            }
            instances.push(draft::finish(draft, source, accepted)?);
        }
        let (notes, warnings) = notes.finish();
        Ok(Reading { instances, count, layout, notes, warnings })
    }
}

fn position(drafts: &[Draft], choice: &str) -> Result<usize> {
    let by_number = choice.parse::<usize>().ok().filter(|number| (1..=drafts.len()).contains(number));
    let by_name = |name: &str| {
        let exactly = drafts.iter().position(|draft| draft.name == name);
        exactly.or_else(|| drafts.iter().position(|draft| draft.name.eq_ignore_ascii_case(name)))
    };
    let without_extension = || by_name(choice.rsplit_once('.')?.0);
    by_number.map(|number| number - 1).or_else(|| by_name(choice)).or_else(without_extension).ok_or_else(|| {
        let (count, first) = (counted(drafts.len(), "instance"), &drafts[0].name);
        Error::Data(format!(
            "there is no instance {choice:?}: the file has {count}, counted from 1, and the first is {first:?}"
        ))
    })
}
