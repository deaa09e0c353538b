//! How much a packed file may unpack to.

use crate::base::error::{Error, Result};
use crate::format::loading::MOST_BYTES;

/// Any file may unpack to this much, however small it is.
const FREE_BYTES: u64 = 32 << 20;
/// Models and workbooks pack to a tenth or a fiftieth. A file made to fill the memory packs to a thousandth.
const MOST_RATIO: u64 = 200;

/// Refuses as soon as `packed` bytes have given too many `unpacked` ones.
pub(super) fn check(packed: usize, unpacked: u64) -> Result<()> {
    if unpacked > MOST_BYTES {
        Err(Error::TooLarge("the file unpacks to more than the limit of 4 GiB".into()))
    } else if unpacked > FREE_BYTES + MOST_RATIO * packed as u64 {
        let advice = "if that is right, unpack it or save it as CSV first";
        Err(Error::TooLarge(format!(
            "the file unpacks to more than {MOST_RATIO} times its size, the limit; {advice}"
        )))
    } else {
        Ok(())
    }
}
