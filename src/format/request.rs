//! What every reader is given beside its text.

use super::capacities::Given;
use super::options::{Ignored, ReadOptions};

#[derive(Clone, Copy)]
pub(super) struct Request<'r, 'o> {
    pub options: &'r ReadOptions<'o>,
    pub ignored: &'r Ignored<'r>,
    /// With limits from elsewhere, the file may lack its own.
    pub given: Option<&'r Given>,
    /// That of the file's name, which tells a published set.
    pub extension: &'r str,
}
