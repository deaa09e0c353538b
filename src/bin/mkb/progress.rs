//! The line that a terminal shows during a long call.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use mkb::Progress;
use mkb::unstable::RoughTime;

use crate::display;
use crate::wording::Wording;

const QUIET_AT_FIRST: Duration = Duration::from_millis(500);
const CLEAR_LINE: &str = "\r\x1b[K";

fn is_shown(elapsed: Duration) -> bool {
    elapsed > QUIET_AT_FIRST
        && io::stderr().is_terminal()
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

pub fn show(progress: &Progress, wording: Wording, elapsed: Duration) {
    if !is_shown(elapsed) {
        return;
    }
    let value =
        progress.solution().map_or("none".into(), |solution| wording.number(solution.value).to_string());
    let bound = progress.upper_bound().map_or("none".into(), |bound| wording.number(bound).to_string());
    let (seconds, range) = (elapsed.as_secs_f64(), display::range(progress.range()));
    let gap = progress.solution().zip(progress.upper_bound()).map_or(String::new(), |(best, bound)| {
        let [value, bound] = [best.value, bound].map(|number| wording.number(number).to_f64());
        format!(
            "  gap {:.2}%",
            100.0 * (bound - value).abs() / value.abs().max(bound.abs()).max(f64::MIN_POSITIVE)
        )
    });
    let outlook = match [progress.statistic("work_to_proof"), progress.statistic("work")] {
        [Ok(left @ 1..), Ok(done @ 1..)] => {
            format!("proof in {}", RoughTime(seconds * left as f64 / done as f64))
        }
        _ => "(Ctrl-C stops)".into(),
    };
    let line = format!("{seconds:.0} s  best {value}  bound {bound}{gap}  {range}  {outlook}");
    // A line that wraps could not be drawn over.
    let _ = write!(io::stderr(), "{CLEAR_LINE}{line:.79}");
}

pub fn clear(elapsed: Duration) {
    if is_shown(elapsed) {
        let _ = write!(io::stderr(), "{CLEAR_LINE}");
    }
}
