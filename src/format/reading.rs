//! From bytes to instances: unpack, detect, read, follow the options, and build.

use std::path::Path;

use super::capacities::Given;
use super::detect::Format;
use super::draft::{self, Draft};
use super::instance::Instance;
use super::loading::{Container, load};
use super::notes::Notes;
use super::options::{Ignored, ReadOptions};
use super::request::Request;
use super::text::{self, Source, counted};
use super::{fields, foreign, layouts, model, pisinger, table};
#[cfg(feature = "packed")]
use super::{packed, workbook};
use crate::base::error::{Error, Result};
use crate::base::memory;

/// What a file held, and what its reader has to say about it.
#[derive(Debug)]
pub struct Reading {
    /// At least one.
    pub instances: Vec<Instance>,
    /// How many the file has.
    pub count: usize,
    /// The layout, in words.
    pub layout: String,
    /// The harmless things that were passed over.
    pub notes: Vec<String>,
}

/// Reads a file. Errors start with its path.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Reading> {
    options.format.map(Format::named).transpose()?;
    let unpacked =
        if path.extension().is_some_and(|end| end == "gz") { &path.with_extension("") } else { path };
    let [name, extension] =
        [unpacked.file_stem(), unpacked.extension()].map(|part| part.unwrap_or_default().to_string_lossy());
    load(path)
        .and_then(|bytes| read_named(&bytes, &name, &extension, options))
        .map_err(|error| text::prefixed(path.display(), error))
}

/// Reads a file's contents. Instances that have no name of their own are called after `name`.
pub fn read_bytes(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Reading> {
    read_named(bytes, name, "", options)
}

fn read_named(bytes: &[u8], name: &str, extension: &str, options: &ReadOptions) -> Result<Reading> {
    let named = options.format.map(Format::named).transpose()?;
    let (given, ignored) = (options.capacities.map(Given::decode).transpose()?, Ignored::new(options.ignore));
    let request = Request { options, ignored: &ignored, given: given.as_ref(), extension };
    match Container::of(bytes)? {
        #[cfg(feature = "packed")]
        Container::Workbook => {
            let mut notes = Notes::default();
            let (mut sheets, dialect) = (
                packed::sheets(bytes)?,
                if let Some(Format::Table(dialect)) = named { dialect } else { Default::default() },
            );
            let (draft, layout) = workbook::read(&mut sheets, dialect, request, &mut notes)?;
            finish((vec![draft], layout), name, request, notes)
        }
        _ if options.sheet.is_some() => Err(Error::Data("--sheet is for workbooks, and this is none".into())),
        #[cfg(feature = "packed")]
        Container::Gzip => read_text(&packed::unpack(bytes)?, name, named, request),
        _ => read_text(bytes, name, named, request),
    }
}

fn read_text(bytes: &[u8], name: &str, named: Option<Format>, request: Request) -> Result<Reading> {
    let text = text::decode(bytes)?;
    let text = request.ignored.without_lines(&text)?;
    if text.trim().is_empty() {
        return Err(Error::Data("the file is empty".into()));
    }
    let (source, mut notes) = (Source::of(text::without_code_fence(&text)), Notes::default());
    let as_foreign = || foreign::described(source.text).map(|what| Error::Data(format!("this is {what}")));
    if let Some(error) = foreign::is_pabulib(source.text).then(as_foreign).flatten() {
        return Err(error);
    }
    let format = named.unwrap_or_else(|| Format::of(source, request.options));
    let found = read_as(&format, source, request, &mut notes).map_err(|error| match error {
        Error::Data(_) => as_foreign().unwrap_or(error),
        _ => error,
    })?;
    finish(found, name, request, notes)
}

/// Also returns the layout in words.
fn read_as<'a>(
    format: &Format,
    source: Source<'a>,
    request: Request<'_, 'a>,
    notes: &mut Notes,
) -> Result<(Vec<Draft<'a>>, String)> {
    let ReadOptions { profit, columns, maximises, .. } = *request.options;
    Ok(match format {
        Format::Table(dialect) => {
            table::read(source, *dialect, request, notes).map(|(draft, layout)| (vec![draft], layout))?
        }
        _ if columns.is_some() => {
            return Err(Error::Data("--columns is for tables, and this is none".into()));
        }
        Format::Fields(syntax, by_item) => fields::read(source, *syntax, *by_item, request, notes)?,
        _ if profit.is_some() => {
            return Err(Error::Data("--profit is for tables and named keys, and this file has none".into()));
        }
        Format::Lp => (vec![model::read_lp(source, notes)?], "a CPLEX LP model".into()),
        Format::Mps => (vec![model::read_mps(source, maximises, notes)?], "an MPS model".into()),
        Format::Opb => (vec![model::read_opb(source, notes)?], "an OPB model".into()),
        Format::Pisinger => (pisinger::read(source, notes)?, "Pisinger's CSV".into()),
        Format::Numbers(layout) => layouts::read(source, layout.as_ref(), request, notes)?,
    })
}

fn finish(
    (mut drafts, layout): (Vec<Draft>, String),
    name: &str,
    request: Request,
    mut notes: Notes,
) -> Result<Reading> {
    let (count, options) = (drafts.len(), request.options);
    if count == 0 {
        return Err(Error::Data("the file holds no instance".into()));
    }
    for (index, draft) in drafts.iter_mut().enumerate() {
        if draft.name.is_empty() {
            draft.name = if count > 1 { format!("{name}#{}", index + 1) } else { name.into() };
        }
        draft.rows.retain(|row| !row.name.as_ref().is_some_and(|name| request.ignored.has(name)));
        draft.objective.minimises =
            options.maximises.map_or(draft.objective.minimises, |maximises| !maximises);
    }
    request.ignored.check_all_found()?;
    if let Some(choice) = options.instance {
        drafts = vec![drafts.swap_remove(position(&drafts, choice)?)];
    }
    let mut instances = memory::with_capacity(drafts.len())?;
    for mut draft in drafts {
        if let Some(given) = request.given {
            given.apply(&mut draft, &mut notes)?;
        }
        instances.push(draft::finish(draft)?);
    }
    Ok(Reading { instances, count, layout, notes: notes.finish() })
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
