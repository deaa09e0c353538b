//! Files that are packed: gzip, and the workbooks of Excel and LibreOffice.

mod allowance;
mod cells;
mod gzip;
mod ods;
mod workbook;

pub(super) use gzip::unpack;
pub(super) use workbook::{Worksheet, sheets};
