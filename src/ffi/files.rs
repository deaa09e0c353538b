//! Handles from files.

use std::ffi::c_char;
use std::path::Path;
use std::ptr::null_mut;

use super::boundary::{Call, Failure, guard};
use super::constants::*;
use super::handle::mkb_handle;
use super::life_cycle::hand_over;
use super::pointers::{InText, Out};
use crate::base::index::Index;
use crate::format::{ReadOptions, load_capacities, read_file};
use crate::presolve::InQuantities;
use crate::{Error, Instance, Solver};

/// Makes a handle for one packing problem of a file, the first being index 0. format is NULL, to detect it,
/// or a name that the command's --format takes, such as "json", "csv", "orlib", "lp" or "mps".
/// MKB_ERR_ARGUMENT if the file has no such index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_read(
    path: *const c_char,
    format: *const c_char,
    index: i32,
    out: *mut *mut mkb_handle,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { open_file(|path, format| crate::read(path, format), path, ("format", format), index, out) }
}

/// As mkb_read, for any model: rows of any relation and sign, quantities, and the rules of a table. The profits
/// of a model that minimises are its negated costs, and its constant is left out: see mkb_objective.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_read_model(
    path: *const c_char,
    format: *const c_char,
    index: i32,
    out: *mut *mut mkb_handle,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { open_file(|path, format| crate::read_model(path, format), path, ("format", format), index, out) }
}

/// As mkb_read_model, with the flags by which the command reads a file. options is NULL, or has a line for each
/// flag, without its dashes: "profit=Points\nignore=Rank,Risk\ncapacities=Salary=9000\nminimise". They are format,
/// capacities, sheet, instance, profit, ignore, columns, maximise and minimise. A file that is refused for want of
/// a flag names it in mkb_last_error.
///
/// The line "quantities" is for a host whose items all run from 0 to a quantity. A lower bound then becomes a row, a
/// missing upper bound is taken from single rows, and a fixed continuous variable is left out. Any other is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_read_with(
    path: *const c_char,
    options: *const c_char,
    index: i32,
    out: *mut *mut mkb_handle,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { open_file(read_with, path, ("options", options), index, out) }
}

fn read_with(path: &Path, lines: Option<&str>) -> crate::Result<Vec<Instance>> {
    let (mut options, mut ignore, mut capacities) = (ReadOptions::default(), Vec::new(), None);
    let mut in_quantities = false;
    for line in lines.unwrap_or_default().lines().filter(|line| !line.trim().is_empty()) {
        let is_repeated = match line
            .split_once('=')
            .map_or((line.trim(), None), |(name, value)| (name.trim(), Some(value)))
        {
            ("format", Some(value)) => options.format.replace(value).is_some(),
            ("capacities", Some(value)) => capacities.replace(load_capacities(value.as_ref())?).is_some(),
            ("sheet", Some(value)) => options.sheet.replace(value).is_some(),
            ("instance", Some(value)) => options.instance.replace(value).is_some(),
            ("profit", Some(value)) => options.profit.replace(value).is_some(),
            ("columns", Some(value)) => options.columns.replace(value).is_some(),
            ("maximise" | "maximize", None) => options.maximises.replace(true).is_some(),
            ("minimise" | "minimize", None) => options.maximises.replace(false).is_some(),
            ("quantities", None) => std::mem::replace(&mut in_quantities, true),
            ("ignore", Some(value)) => {
                ignore.push(value);
                false
            }
            _ => {
                let known = "format=, capacities=, sheet=, instance=, profit=, ignore=, columns=, maximise, minimise and quantities";
                return Err(Error::Argument(format!(
                    "cannot read with the option {line:?}; there are {known}"
                )));
            }
        };
        if is_repeated {
            return Err(Error::Argument(format!(
                "cannot read with the option {line:?}, since it is set already"
            )));
        }
    }
    let options = ReadOptions { capacities: capacities.as_deref(), ignore: &ignore, ..options };
    let mut instances = read_file(path, &options)?.instances;
    for instance in instances.iter_mut().filter(|_| in_quantities) {
        instance.problem = InQuantities::of(&instance.problem)?.problem;
    }
    Ok(instances)
}

/// The pointers must keep the header's rule. `setting` is the argument that `read` takes, with its name.
unsafe fn open_file(
    read: fn(&Path, Option<&str>) -> crate::Result<Vec<Instance>>,
    path: *const c_char,
    setting: (&'static str, *const c_char),
    index: i32,
    out: *mut *mut mkb_handle,
) -> mkb_status {
    // SAFETY: the contract above.
    let (path, setting, out) =
        unsafe { (InText::new("path", path), InText::new(setting.0, setting.1), Out::new(out)) };
    out.set(null_mut());
    guard(|| open(read(path.path()?, setting.optional()?).map_err(unreadable)?, index, &out))
}

fn open(mut instances: Vec<Instance>, index: i32, out: &Out<*mut mkb_handle>) -> Call {
    let count = instances.len();
    let missing =
        || Failure::argument(format!("there is no instance {}; the file has {count}", Index(index)));
    let index = usize::try_from(index).ok().filter(|&index| index < count).ok_or_else(missing)?;
    hand_over(Solver::new(instances.swap_remove(index).problem)?, out)
}

fn unreadable(error: Error) -> Failure {
    match error {
        Error::Argument(_) | Error::Memory => error.into(),
        _ => Failure { message: format!("cannot read {error}").into(), ..error.into() },
    }
}
